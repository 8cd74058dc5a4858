using SegmentRobot.Contracts.V1;
using SegmentRobot.Dashboard.Robots;
using SegmentRobot.Dashboard.Shell;

namespace SegmentRobot.Dashboard.Swarm;

internal static class Triage
{
    /// <summary>Worst first. Names settle ties, so that rows do not jump about.</summary>
    /// <returns>Each robot, with no sight if it is not hosted here.</returns>
    public static IEnumerable<(RobotStatus Status, Sight? Sight)> Order(Scene scene) => scene.Sights
        .Select(sight => (sight.Status, (Sight?)sight))
        .Concat(scene.Elsewhere.Select(status => (Status: status, (Sight?)null)))
        .OrderByDescending(robot => Trouble(robot.Status))
        .ThenBy(robot => robot.Status.Name, StringComparer.Ordinal);

    private static (bool, bool, bool, bool, double, int, uint?) Trouble(RobotStatus robot) => (
        robot.Level == robot.MaxLevel,
        Silence.IsTotal(robot),
        robot.State == "latched",
        Silence.Segments(robot).Count > 0,
        (double)robot.Level / robot.MaxLevel,
        robot.Components.Count(each => each.Health == "failed"),
        robot.Alarms?.Unacknowledged);
}
