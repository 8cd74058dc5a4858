namespace SegmentRobot.Supervisor.Ownership;

/// <summary>
/// How long a robot whose session has failed is left alone. The same input may break the next session too, and each
/// try adds to the journal, so the wait doubles for as long as failures follow closely on one another.
/// </summary>
internal sealed class Respite(TimeProvider clock)
{
    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(30);

    private TimeSpan _wait;
    private long _failedAt;

    public bool IsOver => clock.GetElapsedTime(_failedAt) >= _wait;

    public TimeSpan Begin()
    {
        var isRelapse = _wait > TimeSpan.Zero && clock.GetElapsedTime(_failedAt) < 2 * Longest;
        _failedAt = clock.GetTimestamp();
        return _wait = !isRelapse ? Shortest : 2 * _wait < Longest ? 2 * _wait : Longest;
    }
}
