using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Segments;

namespace SegmentRobot.Supervisor.Driving;

/// <summary>
/// Whether the robot really moves while some drives strain and stand. If others turn, either the first are seized, or
/// the robot is held and the others slip. With few wheels a vote cannot tell, but the cable can: it is drawn out only
/// by a robot that moves.
/// </summary>
internal static class GroundSpeed
{
    private const double StrainingAmperes = 0.8;
    private const double StandingMetresPerSecond = 0.03;

    /// <summary>Beside a wheel that spins, one that only creeps is as good as standing.</summary>
    private const double LaggingShare = 0.4;

    /// <summary>The feeder holds back this much only against a taut cable.</summary>
    private const double TautAmperes = -0.2;

    /// <summary>So many do not seize at once. If they are most, they outweigh the feeder, which may be worn.</summary>
    private const int TooManyToSeize = 3;

    /// <param name="byWheels">The speed by the median of the encoders, which stands if no drive strains.</param>
    public static double Of(RobotDefinition robot, Configuration configuration, Chain chain, double byWheels)
    {
        var (drives, held, fastest, fastestHeld) = (0, 0, 0.0, 0.0);
        var standing = Math.Max(StandingMetresPerSecond, LaggingShare * Math.Abs(byWheels));
        for (var wheel = 0; wheel < 2 * robot.Segments.Length; wheel++)
        {
            if (ReportOf(new Motor(wheel / 2, (Load)(wheel % 2))) is { } drive)
            {
                var speed = Math.Abs(drive.EstimatedMetresPerSecond);
                (drives, fastest) = (drives + 1, Math.Max(fastest, speed));
                if (Math.Abs(drive.Amperes) > StrainingAmperes && speed < standing)
                {
                    (held, fastestHeld) = (held + 1, Math.Max(fastestHeld, speed));
                }
            }
        }

        if (held == 0)
        {
            return byWheels;
        }

        var byCable = ReportOf(new Motor(robot.FeederSegment, Load.Tool)) is { } feeder
            ? feeder.Amperes < TautAmperes ? feeder.EstimatedMetresPerSecond : 0
            : byWheels;
        var most = held >= TooManyToSeize && 2 * held > drives ? fastestHeld : fastest;
        return Math.Clamp(byCable, -most, most);

        BridgeReport? ReportOf(Motor motor) =>
            configuration[motor] is { InUse: true, Bridge: { } bridge }
            && chain.Board(bridge.Segment)?.Bridges[bridge.Index] is { On: true } report
                ? report
                : null;
    }
}
