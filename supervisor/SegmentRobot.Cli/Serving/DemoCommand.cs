using System.CommandLine;
using Grpc.Core;
using SegmentRobot.Bench.RealTime;
using SegmentRobot.Cli.Access;
using SegmentRobot.Cli.Client;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Cli.Reporting;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Dashboard.Hosting;
using SegmentRobot.Plant.Chips;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Cli.Serving;

internal static class DemoCommand
{
    private const int Seed = 1;

    public static Command Create()
    {
        var file = new Argument<string>("ROBOT")
        {
            Description = RobotSource.Help,
            DefaultValueFactory = _ => RobotSource.Reference,
        };
        var idle = new Option<bool>("--idle")
        {
            Description = "Do nothing, and wait for commands from another terminal.",
        };
        var firmware = new Option<bool>("--firmware")
        {
            Description = "Run the real ATmega32 images in simavr, and not their C# twin. It needs the AVR toolchain.",
        };
        var jumpers = new Option<bool>("--jumpers")
        {
            Description = "Stand in for segments on a bench: set their jumpers, and inject faults only through the " +
                "controllers' and the firmware's own injection points.",
        };
        var command = new Command(
            "demo", "Lay cable through a few faults, with a supervisor, a broker and a simulated robot.")
        {
            file, idle, firmware, jumpers,
        };
        var flags = new ServerFlags(command, "a temporary one, which is removed at the end");
        return command.Does(async call =>
        {
            var scratch = Path.Combine(Path.GetTempPath(), $"segbot-demo-{Guid.NewGuid():N}");
            try
            {
                var options = flags.Read(call, [RobotSource.Load(call.Get(file))], flags.DataFolder(call) ?? scratch);
                var chips = call.Get(firmware) ? ChipKind.EmulatedInRealTime : ChipKind.Twin;
                return await RunAsync(call, options, call.Get(idle), chips, call.Get(jumpers));
            }
            catch (RpcException error) when (error.StatusCode == StatusCode.DeadlineExceeded)
            {
                // The usual advice, to start a supervisor or name another, would be wrong here.
                return Verb.Complain(
                    Exit.No,
                    "The demo's own supervisor did not answer in time, as on a machine that is badly overloaded. " +
                    "Close other programs, and start the demo again.");
            }
            finally
            {
                if (Directory.Exists(scratch))
                {
                    Directory.Delete(scratch, recursive: true);
                }
            }
        });
    }

    private static async Task<Exit> RunAsync(
        Call call, SupervisorOptions options, bool isIdle, ChipKind chips, bool hasJumpers)
    {
        OwnLine.CheckTokens(options);
        using var limit = ServerFlags.SurviveFileSizeLimit();
        using var log = ServerFlags.CreateLog();
        await using var rig = await LiveRig.StartAsync(
            options, Seed, chips, log, DashboardSite.Add, DashboardSite.Map, hasJumpers);
        using var connection = OwnLine.Open(rig.Supervisor, Role.Engineer);
        var robot = options.Robots[0];
        var job = new DemoJob(call, connection, robot);
        await using var story = await Story.FollowAsync(
            connection, entry => !job.TellsItself(entry), entry => call.Answer(entry, Story.Tell));
        while (!(await connection.Supervisor.GetStatusAsync(new StatusRequest(), Connection.Soon)).Robots[0].Ready)
        {
            await await Task.WhenAny(rig.Running, Task.Delay(50, call.Interrupted));
        }

        var emulated = chips == ChipKind.Twin ? "" : ", with its firmware in simavr";
        ServerFlags.Announce(
            call,
            rig.Supervisor.Listeners,
            $"{robot.Name}, a simulated robot of {robot.Segments.Length} segments{emulated}.");
        if (!isIdle && await job.RunAsync(story) is { } exit)
        {
            return exit;
        }

        if (!call.WantsJson)
        {
            var grpc = rig.Supervisor.Listeners.Grpc;

            // After a login, a bare command would go to that site's real robot.
            var server = options.Site is not null || StoredLogin.Exists
                ? $" --server {grpc.GetLeftPart(UriPartial.Authority)}"
                : grpc.Port == SupervisorOptions.DefaultGrpcPort ? "" : $" --server {grpc.Authority}";
            Console.WriteLine("Waiting for commands; Ctrl+C ends the demo.");
            Console.WriteLine("Open the dashboard, or in another terminal try:");
            Console.WriteLine($"  segbot lay --metres 5{server}\n");
            if (StoredLogin.Exists)
            {
                Console.WriteLine("You are logged in to a site: a command with no --server goes there.\n");
            }
        }

        return await ServerFlags.ServeAsync(call, rig.Running);
    }
}
