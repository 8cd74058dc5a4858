using System.Runtime.CompilerServices;
using SegmentRobot.Contracts.Robots;

namespace SegmentRobot.Supervisor.Status;

/// <summary>
/// A swarm's robots are mostly built alike, and what has been planned for one of them then holds for all.
/// </summary>
internal static class Designs
{
    private static readonly ConditionalWeakTable<RobotDefinition, string> Known = [];

    /// <summary>All that plans and prognoses depend on, which is not the names.</summary>
    public static string Of(RobotDefinition robot) => Known.GetValue(robot, static robot => string.Join(
        '|',
        string.Join(' ', robot.Segments.Select(segment => segment with { Name = "" })),
        robot.Policy,
        string.Join(' ', robot.Procedures.Order()),
        string.Join(' ', robot.Levels),
        robot.Quality,
        robot.Cable.LengthMetres,
        string.Join(' ', robot.FailureRates.OrderBy(rate => rate.Key))));
}
