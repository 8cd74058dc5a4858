using Grpc.Core;
using Microsoft.Win32.SafeHandles;
using SegmentRobot.Cli.Client;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts.V1;
using Spectre.Console;

namespace SegmentRobot.Cli.Reporting;

internal static class WatchCommand
{
    /// <summary>While a robot moves and nothing else changes, its status is shown this often.</summary>
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    public static Command Create()
    {
        var after = Usage.Whole("--after", "Begin with the events after this one. 0 gives the whole journal.");
        var command = new Command("watch", "Follow events and status live, until Ctrl+C.") { after };
        return Connection.Command(command, async (call, connection) =>
        {
            var request = new WatchRequest { Robot = connection.Robot };
            if (call.Get(after) is { } sequence)
            {
                request.AfterSequence = sequence;
            }

            try
            {
                NoticeClosedPipe();
                await WatchAsync(call, connection, request);
            }
            catch (RpcException) when (call.Interrupted.IsCancellationRequested)
            {
                return Exit.Done;
            }
            catch (IOException)
            {
                return Exit.Done;
            }

            return Verb.Complain(Exit.No, "The supervisor has ended the stream. Start watch again.");
        });
    }

    /// <summary>The console hides a closed pipe, so <c>segbot watch | head</c> would never end.</summary>
    private static void NoticeClosedPipe()
    {
        if (Console.IsOutputRedirected && !OperatingSystem.IsWindows()
            && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write) is { CanSeek: false } pipe)
        {
            Console.SetOut(new StreamWriter(pipe) { AutoFlush = true });
        }
    }

    private static async Task WatchAsync(Call call, Connection connection, WatchRequest request)
    {
        var status = await connection.Supervisor.GetStatusAsync(
            new StatusRequest { Robot = connection.Robot }, Connection.Soon);
        using var stream = connection.Supervisor.Watch(request, cancellationToken: call.Interrupted);
        Dictionary<string, (string Line, long Ticks)> shown = [];
        await foreach (var update in stream.ResponseStream.ReadAllAsync())
        {
            call.Answer(update, _ =>
            {
                if (update.Event is { } entry)
                {
                    Story.Tell(entry, status.Robots.Count > 1 ? $"{entry.Robot}: " : "");
                    return;
                }

                var robot = update.Status;
                var line = $"{robot.Name}: {StatusText.State(robot)}, {StatusText.Quality(robot)}"
                    + (robot.Owner is { } owner ? $", owned by {owner.Name}" : "")
                    + string.Concat(robot.Injections.Select(each => $"; INJECTED FAULT: {StatusText.Injection(each)}"));
                var last = shown.GetValueOrDefault(robot.Name);
                var isDue = robot.Moving && Environment.TickCount64 - last.Ticks >= Period.TotalMilliseconds;
                if (line != last.Line || isDue)
                {
                    shown[robot.Name] = (line, Environment.TickCount64);
                    var news = line == last.Line ? $"{robot.Name}:" : $"{line};";
                    Story.Say($"{news} {StatusText.Travel(robot)}", DateTimeOffset.Now, Color.Grey);
                }
            });
        }
    }
}
