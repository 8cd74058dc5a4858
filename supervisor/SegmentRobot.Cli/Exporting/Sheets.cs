using System.Globalization;
using Google.Protobuf.WellKnownTypes;
using SegmentRobot.Cli.Analyze.Output;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Exporting;

/// <summary>How a kind of record is laid out as CSV.</summary>
internal sealed record Sheet<T>(IReadOnlyList<string> Headings, Func<T, IReadOnlyList<Cell>> RowOf);

/// <summary>The columns of the exports. Scripts find them by name and by place, so only ever add to the end.</summary>
internal static class Sheets
{
    public static Sheet<Incident> Incidents => Of<Incident>(
        ("time", each => TimeOf(each.Time)),
        ("robot", each => each.Robot),
        ("id", each => (double?)each.Id),
        ("component", each => each.Component),
        ("kind", each => each.Kind),
        ("class", each => each.Class),
        ("procedure", each => each.Procedure),
        ("state", each => each.State),
        ("glitch", each => each.Glitch ? "true" : "false"),
        ("provisional", each => each.Provisional ? "true" : "false"),
        ("level_before", each => (double?)each.LevelBefore),
        ("level_after", each => (double?)each.LevelAfter),
        ("pull_after", each => each.PullAfter),
        ("speed_after", each => each.SpeedAfter),
        ("seconds_to_detect", each => Between(each.Moments.FirstSymptom, each.Moments.Detected)),
        ("seconds_to_recover", each =>
            each.Moments is { HasRecoveryEnded: true } at ? Between(at.FirstSymptom, at.RecoveryEnded) : null),
        ("downtime_seconds", each =>
            each.Moments is { HasInEffect: true } at ? Between(at.Detected, at.InEffect) : null),
        ("evidence", each => each.Evidence),
        ("reason", each => each.Reason),
        ("steps", each => string.Join(" | ", each.Steps)));

    public static Sheet<Event> Events => Of<Event>(
        ("time", each => TimeOf(each.Time)),
        ("robot", each => each.Robot),
        ("sequence", each => (double?)each.Sequence),
        ("kind", each => each.Kind),
        ("text", each => each.Text),
        ("incident", each => (double?)each.Incident?.Id),
        ("alarm", each => each.Alarm?.Id));

    public static Sheet<PastJob> Jobs => Of<PastJob>(
        ("started", each => TimeOf(each.Started)),
        ("ended", each => TimeOf(each.Ended)),
        ("robot", each => each.Robot),
        ("number", each => (double?)each.Number),
        ("kind", each => each.Kind),
        ("holder", each => each.Holder),
        ("order", each => each.Order),
        ("outcome", each => each.Outcome),
        ("metres_done", each => each.HasMetresDone ? each.MetresDone : (double?)null),
        ("detail", each => each.Detail));

    public static string? TimeOf(Timestamp? time) =>
        time?.ToDateTime().ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    private static double? Between(double first, double last) => Math.Round(last - first, 3);

    private static Sheet<T> Of<T>(params (string Heading, Func<T, Cell> Read)[] columns) => new(
        [.. columns.Select(column => column.Heading)], record => [.. columns.Select(column => column.Read(record))]);
}
