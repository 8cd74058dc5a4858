using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Segments;

/// <summary>Sends each controller its command: at once when something changes, and otherwise as a heartbeat.</summary>
internal sealed class Dispatcher(
    RobotDefinition robot, Ledger ledger, Chain chain, Requests requests, Odometer odometer, SessionClock clock)
{
    private readonly (Gist Gist, TimeSpan DueAt)[] _sent = new (Gist, TimeSpan)[robot.Segments.Length];
    private readonly bool[] _hasObeyed = new bool[robot.Segments.Length];
    private readonly Command?[] _moving = new Command?[robot.Segments.Length];
    private uint _epoch;
    private long _epochMark;
    private uint _sequence;

    /// <summary>Another supervisor has taken over a segment that was ours.</summary>
    public bool IsSuperseded { get; private set; }

    /// <summary>
    /// Makes sure that our epoch is newer than any that a segment has seen, which it may not be with a new journal.
    /// Once a segment has obeyed us, a newer epoch is a rival's, and we do not fight for the robot. In a fleet, a
    /// deposed owner may get as far as raising its epoch here, but the journal refuses it, and so it is never used.
    /// </summary>
    public void Notice(int controller, Telemetry telemetry)
    {
        var wasCommanded = _sent[controller].Gist.Epoch == ledger.Epoch;
        if (telemetry.Epoch > ledger.Epoch && _hasObeyed[controller])
        {
            IsSuperseded = true;
        }
        else if (telemetry.Epoch > ledger.Epoch || (telemetry.Epoch == ledger.Epoch && !wasCommanded))
        {
            ledger.Epoch = telemetry.Epoch + 1;
            ledger.Record(EventKind.Notice, $"{robot.Name} has had another supervisor; taking over from it.");
        }

        _hasObeyed[controller] |= telemetry is { Boards.Count: > 0 } && telemetry.Epoch == ledger.Epoch;
    }

    public void Dispatch(Motion? motion, Action<int, Command> send)
    {
        if (_epoch != ledger.Epoch)
        {
            // Only an event takes the epoch to the journal, where a deposed supervisor's is refused.
            if (!ledger.HasUnsentEvents)
            {
                ledger.Record(EventKind.Notice, $"The boards of {robot.Name} are commanded under a new epoch.");
            }

            (_epoch, _epochMark) = (ledger.Epoch, ledger.Mark);
        }

        // An epoch that is not yet in the journal could be issued again after a crash.
        if (!ledger.IsWritten(_epochMark))
        {
            StopUnderOldEpoch(send);
            return;
        }

        for (var controller = 0; controller < chain.Links.Count; controller++)
        {
            var link = chain.Links[controller];
            var gist = new Gist(_epoch, link.Boot, link.Acknowledged, motion is not null, WorkOf(controller));
            if (link.IsFresh && (gist != _sent[controller].Gist || clock.Now.Real >= _sent[controller].DueAt))
            {
                _sent[controller] = (gist, clock.Now.Real + Leases.Heartbeat - (RobotSession.TickPeriod / 2));
                var command = CommandFor(controller, motion);
                _moving[controller] = motion is null ? null : command;
                send(controller, command);
            }
        }
    }

    /// <summary>A stop must not wait for the disk.</summary>
    private void StopUnderOldEpoch(Action<int, Command> send)
    {
        for (var controller = 0; controller < chain.Links.Count; controller++)
        {
            if (_moving[controller]?.Clone() is { } stop)
            {
                (stop.Sequence, stop.EchoSeconds) = (++_sequence, Math.Round(chain.Links[controller].ClockSeconds, 3));
                foreach (var duty in stop.Duties)
                {
                    duty.Bridges.Clear();
                }

                _moving[controller] = null;
                send(controller, stop);
            }
        }
    }

    /// <summary>
    /// For the segment in front, its own and the one behind: null for no duty, or else the request's id or 0.
    /// </summary>
    private (uint?, uint?, uint?) WorkOf(int controller)
    {
        return (Of(controller - 1), Of(controller), Of(controller + 1));

        uint? Of(int segment) => HasDuty(controller, segment) ? ErrandOf(controller, segment)?.Request.Id ?? 0 : null;
    }

    /// <summary>
    /// A bus that is lent to another Pi for an errand is taken from its master, unless that drives directly.
    /// </summary>
    private bool HasDuty(int controller, int segment) =>
        segment >= 0 && segment < robot.Segments.Length && (ErrandOf(controller, segment) is not null
            || (chain.MasterOf(segment) == controller
                && (requests.OpenFor(segment) is null
                    || ledger.Condition.Configuration.Segments[segment].Control == Control.Direct)));

    private Errand? ErrandOf(int controller, int segment) =>
        requests.OpenFor(segment) is { } errand && (errand.Via ?? chain.MasterOf(segment)) == controller
            ? errand
            : null;

    private Command CommandFor(int controller, Motion? motion)
    {
        var link = chain.Links[controller];
        var command = new Command
        {
            Epoch = _epoch,
            Sequence = ++_sequence,
            Boot = link.Boot,
            EchoSeconds = Math.Round(link.ClockSeconds, 3),
            AcknowledgedSymptom = link.Acknowledged,
            ReadLoadCell = controller == robot.FeederSegment,
        };
        foreach (var segment in chain.Segments.Where(segment => HasDuty(controller, segment)))
        {
            var errand = ErrandOf(controller, segment);
            var duty = errand?.Via is null
                ? Duties.For(robot, ledger.Condition, segment, motion, odometer, chain)
                : new Duty { Segment = robot.Segments[segment].Name, Direct = errand.IsDirect, SupplyFailed = true };
            duty.Request = errand?.Request;
            command.Duties.Add(duty);
        }

        return command;
    }

    /// <summary>The parts of a command whose change cannot wait for the next heartbeat.</summary>
    private readonly record struct Gist(
        uint Epoch, uint Boot, uint Acknowledged, bool Moves, (uint?, uint?, uint?) Work);
}
