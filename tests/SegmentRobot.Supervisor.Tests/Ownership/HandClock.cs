namespace SegmentRobot.Supervisor.Tests.Ownership;

/// <summary>Its monotonic clock and its wall clock move only when told, and may move apart.</summary>
internal sealed class HandClock : TimeProvider
{
    private TimeSpan _elapsed;
    private DateTimeOffset _wall = DateTimeOffset.UnixEpoch;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => _elapsed.Ticks;

    public override DateTimeOffset GetUtcNow() => _wall;

    public void Advance(TimeSpan time, TimeSpan? wall = null) =>
        (_elapsed, _wall) = (_elapsed + time, _wall + (wall ?? time));
}
