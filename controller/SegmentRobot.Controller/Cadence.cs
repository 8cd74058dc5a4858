namespace SegmentRobot.Controller;

/// <param name="Jitter">The most that a tick began after it was due, since this was last asked for.</param>
/// <param name="Overruns">How many ticks have begun more than a whole period late.</param>
internal readonly record struct Punctuality(TimeSpan Jitter, uint Overruns);

/// <summary>When the control loop's next tick is due, and how well its host keeps to that.</summary>
internal sealed class Cadence
{
    private TimeSpan _beganAt;
    private TimeSpan _jitter;
    private uint _overruns;

    public TimeSpan Due { get; private set; }

    /// <summary>The first tick is due at this time, however long it has taken to get ready for it.</summary>
    public void Start(TimeSpan at) => (Due, _beganAt) = (at, at);

    public void BeginTick(TimeSpan now)
    {
        (_beganAt, _jitter) = (now, Later(_jitter, now - Due));
        _overruns += now - Due > ControlLoop.Period ? 1u : 0;
    }

    /// <summary>Ticks that were missed are not made up: a burst of them would count as many samples.</summary>
    public void EndTick(TimeSpan period, TimeSpan now) => Due = (Due + period > now ? Due : _beganAt) + period;

    /// <summary>Brings the next tick forward, but never so far that samples come faster than a bus allows.</summary>
    public void Hasten(TimeSpan now)
    {
        var soonest = Later(now, _beganAt + ControlLoop.ShortestPeriod);
        Due = soonest < Due ? soonest : Due;
    }

    public Punctuality TakePunctuality()
    {
        var taken = new Punctuality(_jitter, _overruns);
        _jitter = TimeSpan.Zero;
        return taken;
    }

    private static TimeSpan Later(TimeSpan one, TimeSpan other) => one > other ? one : other;
}
