using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.History;

namespace SegmentRobot.Supervisor.Export;

/// <summary>The column that a stored channel goes to.</summary>
internal sealed record TelemetryColumn(int Index, int StepsPerUnit);

/// <param name="Columns">By the place of the channel in its track. Null for one that is not wanted.</param>
internal sealed record TelemetryTrack(string Name, IReadOnlyList<TelemetryColumn?> Columns);

/// <summary>One table for several robots: they share a column wherever their channels have the same name.</summary>
internal sealed class TelemetryLayout
{
    private readonly OrderedDictionary<string, int> _columns = [];
    private readonly bool _takesAll;

    /// <param name="wanted">Empty for every channel.</param>
    /// <exception cref="InputException">No robot has one of the wanted channels.</exception>
    public TelemetryLayout(
        IReadOnlyList<(string Name, IReadOnlyList<string> Segments)> robots, IReadOnlyList<string> wanted)
    {
        _takesAll = wanted.Count == 0;
        var known = robots.SelectMany(robot => robot.Segments)
            .SelectMany(segment => Channels.OfSegment.Select(channel => $"{segment}.{channel.Name}"))
            .Concat(Channels.OfRobot.Select(channel => channel.Name))
            .ToHashSet();
        foreach (var name in wanted)
        {
            _columns.TryAdd(
                known.Contains(name) ? name : throw new InputException(
                    $"There is no channel {Wording.Quote(name)}; the nearest is '{Wording.Nearest(name, known)}'."),
                _columns.Count);
        }

        Robots = [.. robots.Select(robot => (robot.Name, TracksOf(robot.Name, robot.Segments)))];
    }

    public IReadOnlyList<string> Headings => _columns.Keys;

    public IReadOnlyList<(string Name, TelemetryTrack[] Tracks)> Robots { get; }

    private TelemetryTrack[] TracksOf(string robot, IEnumerable<string> segments) =>
    [
        .. segments.Select(segment => TrackOf($"{robot}/{segment}", $"{segment}.", Channels.OfSegment))
            .Prepend(TrackOf(robot, "", Channels.OfRobot))
            .Where(track => track.Columns.Any(column => column is not null)),
    ];

    private TelemetryTrack TrackOf<T>(string name, string prefix, IEnumerable<Channel<T>> channels) =>
        new(name, [.. channels.Select(channel => ColumnOf(prefix + channel.Name, channel.StepsPerUnit))]);

    private TelemetryColumn? ColumnOf(string name, int stepsPerUnit) =>
        (_takesAll && _columns.TryAdd(name, _columns.Count)) || _columns.ContainsKey(name)
            ? new TelemetryColumn(_columns[name], stepsPerUnit)
            : null;
}
