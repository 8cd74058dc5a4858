using System.Diagnostics;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Bench.Swarms;

/// <summary>Something that is done once in each period.</summary>
/// <param name="Act">Gets the number of the turn, and the time for which it was scheduled.</param>
internal sealed record Beat(TimeSpan Period, Action<long, TimeSpan> Act)
{
    /// <summary>Seeds a moment within each period, so that the beat cannot keep in step with the supervisor.</summary>
    public int? Scatter { get; init; }
}

/// <summary>
/// Does each beat at times that are fixed from the start, whatever the supervisor does. A turn that is late is never
/// left out and moves no other, and what it starts is timed from when it was due.
/// </summary>
internal sealed class Timetable
{
    private readonly PriorityQueue<(Beat Beat, long Number, Random? Chance), TimeSpan> _due = new();
    private readonly TimeSpan _start;
    private long _reachedTicks;

    public Timetable(TimeSpan start, params IEnumerable<Beat> beats)
    {
        _start = start;
        foreach (var beat in beats)
        {
            Schedule(beat, 0, beat.Scatter is { } seed ? new Random(seed) : null);
        }
    }

    /// <summary>How long after it was due each turn began.</summary>
    public Delays Lateness { get; } = new();

    /// <summary>Every turn that was due before this is over. For any thread.</summary>
    public TimeSpan Reached => new(Volatile.Read(ref _reachedTicks));

    /// <summary>Runs on a thread of its own until it is stopped.</summary>
    public Task RunAsync(Stopwatch clock, CancellationToken stopping) => OwnThread.Run("timetable", () =>
    {
        while (!stopping.IsCancellationRequested)
        {
            if (!TakeTurn(clock.Elapsed))
            {
                Thread.Sleep(1);
            }
        }
    });

    /// <summary>False if nothing is due.</summary>
    public bool TakeTurn(TimeSpan now)
    {
        if (!_due.TryPeek(out var turn, out var due) || due > now)
        {
            return false;
        }

        _due.Dequeue();
        Schedule(turn.Beat, turn.Number + 1, turn.Chance);
        Lateness.Record(due, now);
        turn.Beat.Act(turn.Number, due);
        Interlocked.Exchange(ref _reachedTicks, due.Ticks);
        return true;
    }

    private void Schedule(Beat beat, long number, Random? chance) =>
        _due.Enqueue((beat, number, chance), _start + (beat.Period * (number + (chance?.NextDouble() ?? 0))));
}
