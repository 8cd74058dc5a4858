using System.CommandLine;
using SegmentRobot.Cli.Client;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Cli.Reporting;
using SegmentRobot.Dashboard.Hosting;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Cli.Serving;

internal static class SuperviseCommand
{
    public const string DefaultData = "segbot-data";

    public static Command Create()
    {
        var files = new Argument<string[]>("ROBOT") { Description = RobotSource.Help, Arity = ArgumentArity.OneOrMore };
        var command = new Command("supervise", "Run the supervisor for real robots, until Ctrl+C.") { files };
        var flags = new ServerFlags(command, DefaultData);
        return command.Does(async call =>
        {
            var options = flags.Read(
                call, [.. call.Get(files).Select(RobotSource.Load)], flags.DataFolder(call) ?? DefaultData);
            using var limit = ServerFlags.SurviveFileSizeLimit();
            using var log = ServerFlags.CreateLog();
            await using var server = await SupervisorServer.StartAsync(
                options, log, DashboardSite.Add, DashboardSite.Map);
            using var connection = new Connection(server.Listeners.Grpc, robot: "");
            await using var story = await Story.FollowAsync(
                connection,
                _ => true,
                entry => call.Answer(entry, _ => Story.Tell(entry, $"{entry.Robot}: ")),
                eventsOnly: true);
            var names = string.Join(", ", options.Robots.Select(robot => robot.Name));
            ServerFlags.Announce(
                call, server.Listeners, $"supervising {names}, with the journal in {options.DataFolder}.");
            return await ServerFlags.ServeAsync(call, server.Running);
        });
    }
}
