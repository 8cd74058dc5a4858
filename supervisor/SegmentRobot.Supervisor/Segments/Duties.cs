using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Records;
using Role = SegmentRobot.Contracts.V1.BridgeDuty.Types.Role;

namespace SegmentRobot.Supervisor.Segments;

/// <summary>Turns a configuration and a motion into what each segment's bridges are to do.</summary>
internal static class Duties
{
    private const double CameraMetresPerSecond = 0.1;

    /// <param name="motion">Null while the robot is to stand.</param>
    public static Duty For(
        RobotDefinition robot, Condition condition, int segment, Motion? motion, Odometer odometer, Chain chain)
    {
        var duty = new Duty
        {
            Segment = robot.Segments[segment].Name,
            GroundMetresPerSecond = Math.Round(Math.Clamp(odometer.MetresPerSecond, -1, 1), 3),
            SupplyFailed = condition.Failed.Contains(segment, Part.Supply),
            Direct = condition.Configuration.Segments[segment].Control == Control.Direct,
        };
        if (segment == robot.FeederSegment)
        {
            var laid = Math.Clamp(odometer.Metres, 0, robot.Cable.LengthMetres);
            duty.Cable = new CableDuty
            {
                CloseClutch = motion is { UsesTools: true },
                TensionNewtons = Math.Round(robot.Cable.TensionNewtons + (robot.Cable.DragNewtonsPerMetre * laid), 1),
                ReleaseNewtons = robot.Cable.ReleaseNewtons,
                UsePiCell = condition.UsesPiCell(segment),
            };
            if (duty.Cable.UsePiCell && chain.MasterOf(segment) != segment
                && chain.Links[segment] is { IsFresh: true, Telemetry: { HasTensionNewtons: true } telemetry })
            {
                duty.Cable.RelayedNewtons =
                    Math.Clamp(
                        telemetry.TensionNewtons,
                        -CableSpecification.LoadCellNewtons,
                        CableSpecification.LoadCellNewtons);
            }
        }

        // A bridge feeds a motor of its own segment or of a neighbour.
        var last = Math.Min(segment + 1, robot.Segments.Length - 1);
        for (var owner = Math.Max(segment - 1, 0); motion is not null && owner <= last; owner++)
        {
            for (var load = Load.Left; load <= (motion.UsesTools ? Load.Tool : Load.Right); load++)
            {
                var motor = new Motor(owner, load);
                if (condition.Configuration[motor] is { InUse: true, Bridge: { } bridge } && bridge.Segment == segment)
                {
                    duty.Bridges.Add(For(robot, condition, motor, bridge, motion));
                }
            }
        }

        return duty;
    }

    private static BridgeDuty For(RobotDefinition robot, Condition condition, Motor motor, Bridge bridge, Motion motion)
    {
        var (role, speed, amperes) = (motor.Load, robot.Segments[motor.Segment].Tool) switch
        {
            (Load.Tool, Tool.Feeder) => (Role.FeedCable, motion.MetresPerSecond, robot.Limits.FeederAmperes),
            (Load.Tool, _) => (Role.SweepCamera, CameraMetresPerSecond, robot.Limits.CameraAmperes),
            _ => (DriveRole(condition, motor, bridge), motion.WheelMetresPerSecond, DriveAmperes(robot, condition)),
        };
        return new BridgeDuty
        {
            Bridge = (uint)bridge.Index,
            Role = role,
            MetresPerSecond = Math.Round(speed, 3),
            LimitAmperes = Math.Round(amperes, 3),
        };
    }

    private static Role DriveRole(Condition condition, Motor motor, Bridge bridge)
    {
        var hasEncoder = bridge.Segment == motor.Segment
            && condition.Configuration.Segments[motor.Segment].Control != Control.Direct
            && !condition.Failed.Contains(motor.Encoder!.Value);
        return !hasEncoder ? Role.DriveByEstimate
            : motor.Load == Load.Left ? Role.DriveByLeftEncoder
            : Role.DriveByRightEncoder;
    }

    /// <summary>
    /// This is how pull is kept: the drives that are left may each draw more. Backing out, they give all.
    /// </summary>
    private static double DriveAmperes(RobotDefinition robot, Condition condition) =>
        robot.Limits.DriveAmperes * (condition.Configuration is { Pull: > 0 } working
            ? working.Pull / working.Capacity
            : robot.Quality.Overload);
}
