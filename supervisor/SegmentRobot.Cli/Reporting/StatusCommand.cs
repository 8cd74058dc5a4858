using System.CommandLine;
using SegmentRobot.Cli.Client;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Reporting;

internal static class StatusCommand
{
    public static Option<bool> Components { get; } = new("--components")
    {
        Description = "List every component, with the class and procedure that its failure would have.",
    };

    public static Command Create() => Connection.Command(
        new Command("status", "Show each robot's level, routing, health and what it can still recover from.")
        {
            Components,
        },
        (call, connection) => call.WantsJson && StatusQuery.TryJson(connection) is { } json
            ? Print(json)
            : AnswerAsync(call, connection));

    public static void Write(StatusReply reply, bool everyComponent)
    {
        foreach (var robot in reply.Robots)
        {
            Prose.Write($"{robot.Name}: {StatusText.State(robot)}, {StatusText.Quality(robot)}");
            Console.WriteLine($"  {StatusText.Travel(robot)}");
            if (robot.Owner is { } owner)
            {
                Console.WriteLine($"  Owned by {owner.Name}, at {owner.Server}");
            }

            StatusText.WriteBench(robot);
            if (robot.Alarms is { } alarms && !alarms.Equals(new AlarmSummary()))
            {
                var worst = alarms.WorstSeverity.Length > 0 ? $"; the worst is {alarms.WorstSeverity}" : "";
                Console.WriteLine(
                    $"  Alarms: {alarms.Active} active, {alarms.Unacknowledged} unacknowledged, " +
                    $"{alarms.Shelved} shelved{worst}");
            }

            if (robot.Link is { Quality: "poor" } link)
            {
                Console.WriteLine(
                    $"  The link is poor: {link.Loss:0%} loss, {1000 * link.RoundTripSeconds:0} ms round trip");
            }

            foreach (var segment in robot.Segments.Where(each => StatusText.Sensors(each.Pi).Length > 0))
            {
                Console.WriteLine($"  {segment.Name}: {StatusText.Sensors(segment.Pi)}");
            }

            if (robot.Job is { } job)
            {
                var goal = job.HasMetres ? $" of {job.Metres:0.##}" : "";
                Console.WriteLine($"  {job.Holder} holds the lease: {job.Kind}, {job.MetresDone:0.00}{goal} m");
            }

            Console.WriteLine();
            StatusText.WriteCondition(robot, everyComponent);
            if (robot.Metrics.Time is { } time)
            {
                StatusText.WriteTiming(time);
            }

            PrognosisText.Write(robot.Prognosis, "  ");
            Console.WriteLine();
        }

        if (reply.Dropped is var dropped && !dropped.Equals(new DroppedMessages()))
        {
            Prose.Write(
                $"Messages dropped: {dropped.Malformed} malformed, {dropped.Oversized} oversized, " +
                $"{dropped.Duplicate} duplicate, {dropped.UnknownSegment} from unknown segments, " +
                $"{dropped.Shed} shed under overload, {dropped.Flood} from a flood, " +
                $"{dropped.Unrecorded} left out of history");
        }
    }

    private static Task<Exit> Print(string json)
    {
        Console.WriteLine(json);
        return Task.FromResult(Exit.Done);
    }

    private static async Task<Exit> AnswerAsync(Call call, Connection connection) => call.Answer(
        await StatusQuery.AskAsync(connection), reply => Write(reply, call.Get(Components)));
}
