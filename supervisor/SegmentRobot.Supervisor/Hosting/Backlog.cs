namespace SegmentRobot.Supervisor.Hosting;

/// <summary>
/// Tells whether messages wait inside the supervisor. Segments then seem silent that are not, and working around them
/// would add to the very load that has hidden them. One thread looks, and any may ask.
/// </summary>
/// <param name="callBack">Has the action done by the threads that read the sockets, after what they have to do.</param>
internal sealed class Backlog(Action<Action> callBack)
{
    /// <summary>With a heartbeat on top, still well short of the silence that counts against a Pi.</summary>
    public static readonly TimeSpan Tolerated = TimeSpan.FromMilliseconds(100);

    /// <summary>What was held up elsewhere, as in a socket, has come through by then.</summary>
    public static readonly TimeSpan Aftermath = TimeSpan.FromMilliseconds(500);

    private volatile bool _isAsking;
    private volatile bool _isBehind;
    private TimeSpan _askedAt;
    private TimeSpan _behindUntil;

    public bool IsBehind => _isBehind;

    /// <param name="oldest">How long the next report to be read has waited.</param>
    public void Look(TimeSpan now, TimeSpan oldest)
    {
        if (oldest > Tolerated || (_isAsking && now - _askedAt > Tolerated))
        {
            _behindUntil = now + Aftermath;
        }

        _isBehind = now < _behindUntil;
        if (!_isAsking)
        {
            (_isAsking, _askedAt) = (true, now);
            callBack(() => _isAsking = false);
        }
    }
}
