using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.Ownership;

internal static class Staleness
{
    public const string State = "stale";

    /// <summary>Asks no more of a session than its condition, since it may be broken.</summary>
    public static RobotStatus Of(RobotHost host)
    {
        var (condition, position, laid) =
            host.Look(session => (session.Ledger.Condition, session.PositionMetres, session.Helm.MetresLaid));
        return Of(host.Robot, condition, new Progress { PositionMetres = position, MetresLaid = laid });
    }

    /// <exception cref="Contracts.InputException">The journal does not fit the robot file.</exception>
    public static RobotStatus Of(RobotDefinition robot, RobotHistory history) =>
        Of(robot, new Ledger(robot, history, () => default).Condition, history.Progress);

    /// <summary>For the moment between learning of a robot and reading its status.</summary>
    public static RobotStatus Unknown(string robot) =>
        new() { Name = robot, Metrics = new Metrics { Potential = new Shares(), Realised = new Shares() } };

    /// <summary>A robot's last status, with nothing left in it that claims to be live.</summary>
    public static RobotStatus AsStale(this RobotStatus last, string why)
    {
        var status = last.Clone();
        (status.State, status.Detail, status.Owner) = (State, why, null);
        (status.Moving, status.Ready, status.MetresPerSecond, status.Job) = (false, false, 0, null);
        status.Link = new LinkStatus { Quality = "down" };
        status.ClearTensionNewtons();
        status.Injections.Clear();
        foreach (var component in status.Components.Where(each => each.Health != "failed"))
        {
            component.Health = State;
        }

        foreach (var segment in status.Segments)
        {
            (segment.Pi, segment.Firmware) = (null, null);
        }

        return status;
    }

    private static RobotStatus Of(RobotDefinition robot, Condition condition, Progress progress)
    {
        var status = ConditionReport.Of(robot, condition);
        (status.PositionMetres, status.MetresLaid) = (progress.PositionMetres, progress.MetresLaid);
        return status;
    }
}
