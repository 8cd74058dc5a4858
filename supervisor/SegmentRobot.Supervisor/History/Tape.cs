using Google.Protobuf;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.History;

/// <summary>A status as it is stored.</summary>
/// <param name="Frame">Null if it is the same as that of the moment before.</param>
internal sealed record StoredMoment(string Robot, long TimeMs, byte[]? Frame, byte[] Pulse);

/// <summary>What is to be written in one transaction.</summary>
internal sealed record HistoryBatch(List<Row> Rows, List<StoredMoment> Moments)
{
    public void Clear()
    {
        Rows.ForEach(row => row.IsUnwritten = false);
        Rows.Clear();
        Moments.Clear();
    }
}

/// <summary>Turns what is heard and seen of one robot into rows and moments. Time must not run backwards.</summary>
internal sealed class Tape(RobotDefinition robot, HistoryBatch batch)
{
    /// <summary>A value that is missing for longer than this is a gap. One or two lost reports are not.</summary>
    public const long GapMs = 500;

    /// <summary>A status is stored at each change of state, health or routing, and otherwise this often.</summary>
    public const long MomentMs = 1000;

    /// <summary>And this often while someone holds the lease, as the dashboard would have shown it live.</summary>
    private const long BusyMomentMs = 250;

    private readonly Track<RobotReading> _robot = new(robot.Name, Channels.OfRobot, batch.Rows);

    private readonly Track<SegmentReading>[] _segments =
    [
        .. robot.Segments.Select((_, index) =>
            new Track<SegmentReading>(Channels.TrackOf(robot, index), Channels.OfSegment, batch.Rows)),
    ];

    private Stored? _last;

    public void Hear(long timeMs, int controller, Telemetry telemetry)
    {
        _segments[controller].Add(timeMs, new SegmentReading(telemetry, Board: null));
        foreach (var board in telemetry.Boards)
        {
            if (robot.FindSegment(board.Segment) is { } segment
                && (segment == controller || robot.Segments[segment].Guardian == controller))
            {
                _segments[segment].Add(timeMs, new SegmentReading(Own: null, board));
            }
        }
    }

    public void See(long timeMs, Snapshot snapshot, Func<Snapshot, RobotStatus> describe)
    {
        var periodMs = snapshot.Live.Job is null ? MomentMs : BusyMomentMs;
        if (_last is null || timeMs - _last.TimeMs >= periodMs || _last.DiffersFrom(snapshot))
        {
            Store(timeMs, snapshot, describe);
        }

        _robot.Add(timeMs, new RobotReading(snapshot.Live, _last!.Brief, _last.Availability));
    }

    /// <summary>Goes on in a new file, which must stand by itself.</summary>
    public void Cut()
    {
        _last = null;
        _robot.Cut();
        Array.ForEach(_segments, track => track.Cut());
    }

    private void Store(long timeMs, Snapshot snapshot, Func<Snapshot, RobotStatus> describe)
    {
        // A brief description mostly shows that the frame is as it was, and then the whole one is not needed.
        var (brief, pulse) = StatusParts.Split(describe(snapshot with { IsBrief = true }));
        byte[]? packed = null;
        if (_last is null || _last.DiffersFrom(snapshot) || !brief.Equals(_last.Brief))
        {
            var frame = brief.Clone();
            frame.Components.Add(StatusParts.Split(snapshot.Describe()).Frame.Components);
            packed = StatusParts.Pack(frame);
            _last = new Stored(snapshot.Condition, snapshot.Health, brief);
        }

        (_last.TimeMs, _last.Availability) = (timeMs, pulse.Live.Metrics.Time.Availability);
        pulse.Weights.Add(_last.WeightsOf(snapshot));
        batch.Moments.Add(new StoredMoment(robot.Name, timeMs, packed, pulse.ToByteArray()));
    }

    /// <summary>The latest moment.</summary>
    /// <param name="Brief">Its frame, without the components.</param>
    private sealed record Stored(Condition Condition, IReadOnlyDictionary<Component, string> Health, RobotStatus Brief)
    {
        private (object? From, double[] InOrder) _weights;

        public long TimeMs { get; set; }

        public double Availability { get; set; }

        public bool DiffersFrom(Snapshot now) =>
            !ReferenceEquals(Condition, now.Condition)
            || (Brief.State, Brief.Detail, Brief.Ready) != (now.Live.State, now.Live.Detail, now.Live.Ready)
            || (Health != now.Health && !Health.SequenceEqual(now.Health));

        public double[] WeightsOf(Snapshot now) =>
            (_weights = _weights.From == now.Weights ? _weights : (now.Weights, [.. now.WeightsInOrder])).InOrder;
    }
}
