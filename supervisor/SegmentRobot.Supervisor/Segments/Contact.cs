using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Segments;

/// <summary>
/// Judges the network to the robot as a whole. A Pi's silence counts against it only while others are heard: when all
/// go silent together, the link is at fault.
/// </summary>
internal sealed class Contact(RobotDefinition robot, Ledger ledger, Chain chain, SessionClock clock)
{
    private const double PoorLoss = 0.02;
    private const double PoorRoundTripSeconds = 0.08;

    private static readonly TimeSpan WorthTelling = TimeSpan.FromSeconds(1);

    /// <summary>After an outage, controllers reconnect one by one within their longest wait.</summary>
    private static readonly TimeSpan Reconnecting = TimeSpan.FromSeconds(2);

    private readonly TimeSpan[] _expectedAt = new TimeSpan[robot.Segments.Length];
    private Moment? _upSince;
    private Moment? _lastHeard;
    private bool _isToldDown;
    private bool _isPoor;

    public bool IsDown => _upSince is null;

    public LinkStatus Describe()
    {
        var (loss, roundTrip) = Worst();
        return new LinkStatus
        {
            Quality = IsDown ? "down" : _isPoor ? "poor" : "good",
            Loss = Math.Round(loss, 3),
            RoundTripSeconds = Math.Round(roundTrip, 3),
        };
    }

    /// <summary>For how long a Pi has been silent while the link was known to work.</summary>
    public TimeSpan SilenceOf(int controller)
    {
        var link = chain.Links[controller];
        if (link.IsFresh || _upSince is not { } upSince || _lastHeard is not { } lastHeard)
        {
            return TimeSpan.Zero;
        }

        var from = link.Boot != 0 && link.HeardAt.Real >= upSince.Real
            ? link.HeardAt.Attentive
            : upSince.Attentive + Reconnecting;
        from = _expectedAt[controller] > from ? _expectedAt[controller] : from;
        return lastHeard.Attentive > from ? lastHeard.Attentive - from : TimeSpan.Zero;
    }

    /// <summary>A Pi or its uplink has just been repaired, and needs time to connect.</summary>
    public void Expect(int controller) => _expectedAt[controller] = clock.Now.Attentive + Reconnecting;

    public void Excuse()
    {
        foreach (ref var expectedAt in _expectedAt.AsSpan())
        {
            expectedAt = expectedAt > clock.Now.Attentive ? expectedAt : clock.Now.Attentive;
        }
    }

    public void Look()
    {
        Moment? first = null;
        for (var controller = 0; controller < chain.Links.Count; controller++)
        {
            if (chain.Links[controller] is { IsFresh: true, HeardAt: var heardAt })
            {
                first = first?.Real < heardAt.Real ? first : heardAt;
                _lastHeard = _lastHeard?.Real > heardAt.Real ? _lastHeard : heardAt;
            }
        }

        _upSince = first is null ? null : _upSince ?? first;
        if (_isToldDown != (IsDown && _lastHeard is { } last && clock.SilenceSince(last) > WorthTelling))
        {
            _isToldDown = !_isToldDown;
            Tell(_isToldDown ? "is down: no segment is heard. The robot stands, and no part is blamed" : "is back");
        }

        // It takes half as much to stay poor as to become so, or the verdict would flicker.
        var (loss, roundTrip) = Worst();
        if (!IsDown && _isPoor != (Math.Max(loss / PoorLoss, roundTrip / PoorRoundTripSeconds) > (_isPoor ? 0.5 : 1)))
        {
            _isPoor = !_isPoor;
            Tell(_isPoor
                ? $"is poor: {loss:0%} of messages are lost, and a round trip takes {1000 * roundTrip:0} ms"
                : "is good again");
        }
    }

    private (double Loss, double RoundTripSeconds) Worst()
    {
        var (loss, roundTrip) = (0.0, 0.0);
        for (var controller = 0; controller < chain.Links.Count; controller++)
        {
            if (ledger.Condition.HasPi(controller) && chain.Links[controller].Quality is var quality)
            {
                (loss, roundTrip) = (Math.Max(loss, quality.Loss), Math.Max(roundTrip, quality.RoundTripSeconds));
            }
        }

        return (loss, roundTrip);
    }

    private void Tell(string state) => ledger.Record(EventKind.Notice, $"The link to {robot.Name} {state}.");
}
