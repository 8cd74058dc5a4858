using System.Threading.Channels;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Sessions;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.History;

/// <summary>
/// Records the fleet's history in real time. The control path only drops telemetry into a bounded queue, and never
/// waits for it: when the disk cannot keep up, the queue overflows and history has a gap.
/// </summary>
internal sealed class HistoryRecorder(HistoryFolder folder, SupervisorOptions options, Drops drops, TimeProvider clock)
    : ICompanion
{
    /// <summary>A fleet of more segments than this is recorded more thriftily.</summary>
    private const int Swarm = 300;

    /// <summary>In a swarm, a robot with no job is looked at in one round of so many.</summary>
    private const int RoundsPerLookAtRest = 4;

    /// <summary>Twice the rate of telemetry, so that jitter hides no peak of what is worked out from it.</summary>
    private static readonly TimeSpan LookPeriod = TimeSpan.FromMilliseconds(50);

    /// <summary>Under overload health flickers, and each change is stored. This is short of a gap.</summary>
    private static readonly TimeSpan HurriedLookPeriod = TimeSpan.FromMilliseconds(0.8 * Tape.GapMs);

    /// <summary>Each garbage collection has to move what waits in the queue, while all else stands.</summary>
    private static readonly TimeSpan GatherPeriod = TimeSpan.FromMilliseconds(10);

    // About five seconds of a large fleet, and far more of a small one.
    private readonly System.Threading.Channels.Channel<Entry> _queue =
        Channel.CreateBounded<Entry>(4096 + options.Robots.Sum(robot => 100 + (50 * robot.Segments.Length)));

    private readonly bool _isSwarm = options.Robots.Sum(robot => robot.Segments.Length) > Swarm;
    private volatile string? _problem;

    /// <summary>Why history is not being stored, while it is not.</summary>
    public string? Problem => _problem;

    private long NowMs => clock.GetUtcNow().ToUnixTimeMilliseconds();

    public void Welcome(RobotHost host) => host.Heard += (_, controller, telemetry) =>
    {
        if (!_queue.Writer.TryWrite(new Entry(NowMs, host, Snapshot: null, controller, telemetry)))
        {
            drops.Count(Drop.Unrecorded);
        }
    };

    public async Task RunAsync(Fleet fleet, CancellationToken stopping)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);

        // Apart, because describing a robot after a failure, or a slow disk, can hold the writer up for seconds.
        Task[] threads =
        [
            OwnThread.Run("history look", () => Look(fleet, _queue.Writer, ending.Token)),
            OwnThread.Run("history write", () => Write(_queue.Reader, ending.Token)),
        ];
        await Task.WhenAny(threads);
        await ending.CancelAsync();
        await Task.WhenAll(threads);
    }

    private void Look(Fleet fleet, ChannelWriter<Entry> queue, CancellationToken ending)
    {
        var (round, isBehind) = (0L, false);
        do
        {
            var robots = fleet.Robots;
            for (var index = 0; index < robots.Count; index++)
            {
                var isDue = !_isSwarm || isBehind || (round + index) % RoundsPerLookAtRest == 0;
                if (robots[index].Look<Snapshot?>(isDue ? Always : AtWork) is { } snapshot)
                {
                    queue.TryWrite(new Entry(NowMs, robots[index], snapshot));
                }
            }

            (round, isBehind) = (round + 1, fleet.Pump.IsBehind);
        }
        while (!ending.WaitHandle.WaitOne(isBehind ? HurriedLookPeriod : LookPeriod));

        static Snapshot Always(RobotSession session) => session.Snapshot();

        static Snapshot? AtWork(RobotSession session) => session.Helm.Current is null ? null : session.Snapshot();
    }

    private void Write(ChannelReader<Entry> queue, CancellationToken ending)
    {
        using var writer = new HistoryWriter(folder);

        // A swarm's finest rows are written once each, when they are full.
        var flushMs = _isSwarm ? Row.Slots * Row.SlotMs[0] : 1000;
        var flushed = NowMs / flushMs;
        for (var isLast = false; !isLast;)
        {
            isLast = ending.WaitHandle.WaitOne(GatherPeriod);
            for (var left = queue.Count; left > 0 && queue.TryRead(out var entry); left--)
            {
                if (entry.Snapshot is { } snapshot)
                {
                    writer.See(entry.TimeMs, snapshot, entry.Host.Describe);
                }
                else
                {
                    writer.Hear(entry.TimeMs, entry.Host.Robot, entry.Controller, entry.Telemetry!);
                }
            }

            if (isLast || NowMs / flushMs != flushed)
            {
                flushed = NowMs / flushMs;
                writer.Flush();
                _problem = writer.Problem;
            }
        }
    }

    private readonly record struct Entry(
        long TimeMs, RobotHost Host, Snapshot? Snapshot, int Controller = 0, Telemetry? Telemetry = null);
}
