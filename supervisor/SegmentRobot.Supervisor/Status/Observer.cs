using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sensing;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Status;

/// <summary>Takes snapshots of a session.</summary>
internal sealed class Observer(
    RobotDefinition robot, Ledger ledger, Chain chain, Contact contact, Helm helm, Odometer odometer, HealthWatch watch,
    Senses senses, SessionClock clock)
{
    /// <param name="obstacle">Why the robot cannot move now, or null if it can.</param>
    /// <param name="latch">Why it is latched, or null if it is not.</param>
    public Snapshot Take(string? obstacle, string? latch)
    {
        var isLeased = helm.Current is not null;
        var live = new RobotStatus
        {
            Moving = helm.Motion is not null,
            State = helm.Motion is not null ? "moving" : isLeased ? "paused" : latch is not null ? "latched" : "idle",
            Detail = isLeased ? helm.PauseReason : latch ?? obstacle ?? "",
            Ready = obstacle is null,
            MetresLaid = Math.Round(helm.MetresLaid, 4),
            PositionMetres = Math.Round(odometer.Metres, 4),
            MetresPerSecond = Math.Round(odometer.MetresPerSecond, 3),
            Job = helm.Current?.Describe(),
            Link = contact.Describe(),
        };
        if (senses.TensionNewtons is { } newtons)
        {
            live.TensionNewtons = Math.Round(newtons, 1);
        }

        var (health, weights) = watch.Look();
        var (controllers, boards) = (new Telemetry?[chain.Links.Count], new BoardReport?[chain.Links.Count]);
        for (var segment = 0; segment < boards.Length; segment++)
        {
            var link = chain.Links[segment];
            (controllers[segment], boards[segment]) = (link.IsFresh ? link.Telemetry : null, chain.Board(segment));
        }

        var seconds = clock.ServiceSeconds;
        return new(robot, ledger.Condition, ledger.Confirmed, health, weights, controllers, boards, seconds, live);
    }
}
