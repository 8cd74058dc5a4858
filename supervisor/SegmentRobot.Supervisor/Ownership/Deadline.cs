namespace SegmentRobot.Supervisor.Ownership;

/// <summary>
/// A time from now, on this machine's monotonic clock. That clock stands while the machine is suspended, so the
/// deadline also passes once the wall clock has run as long. Setting the wall clock can thus bring it forward, and
/// never put it off.
/// </summary>
internal sealed class Deadline(TimeProvider clock, TimeSpan after)
{
    private readonly long _started = clock.GetTimestamp();
    private readonly DateTimeOffset _wallEnd = clock.GetUtcNow() + after;

    public bool HasPassed => clock.GetElapsedTime(_started) >= after || clock.GetUtcNow() >= _wallEnd;
}
