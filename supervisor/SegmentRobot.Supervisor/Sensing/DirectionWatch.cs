using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using static SegmentRobot.Supervisor.Sensing.WheelVote;

namespace SegmentRobot.Supervisor.Sensing;

/// <summary>
/// Finds an encoder that counts as no wheel can turn. That needs no weights, so it is quick, and it works on a wheel
/// that is towed and on a robot that stands.
/// </summary>
internal sealed class DirectionWatch(RobotDefinition robot, Ledger ledger, Chain chain, Suspicions suspicions)
{
    private const double TurningMetresPerSecond = 0.02;

    /// <summary>Reports in a row. One from before the robot has reversed is stale by then.</summary>
    private const int BackwardsAfter = 5;

    /// <summary>Fewer do if the other wheel of its segment, which is in the same reports, mirrors it.</summary>
    private const int MirroredAfter = 2;

    private const double MirroredWithinShare = 0.25;

    /// <summary>Reversals in one standstill. A cable that springs back rocks the robot once or twice.</summary>
    private const int TremblesAfter = 6;

    /// <summary>A reversal is forgotten in two seconds, so a wheel that is turned by hand passes.</summary>
    private const double ForgottenPerReport = 0.05;

    private readonly (int Against, int Sign, double Reversals)[] _wheels =
        new (int, int, double)[2 * robot.Segments.Length];

    /// <summary>The way that the robot was last told to go, and so the way that it coasts.</summary>
    private int _heading;

    /// <param name="motion">Null while the robot is to stand.</param>
    public void Look(Motion? motion, double groundMetresPerSecond)
    {
        var ground = SignOf(groundMetresPerSecond);
        _heading = motion is null ? _heading : Math.Sign(motion.MetresPerSecond);
        var direction = ground == _heading ? ground : 0;
        var restless = 0;
        for (var wheel = 0; wheel < _wheels.Length; wheel++)
        {
            ref var seen = ref _wheels[wheel];
            var sign = SignOf(SpeedOf(wheel));
            seen.Against = sign * direction < 0 ? seen.Against + 1 : 0;
            seen.Reversals = motion is not null ? 0
                : sign * seen.Sign < 0 ? seen.Reversals + 1
                : Math.Max(0, seen.Reversals - ForgottenPerReport);
            seen.Sign = sign == 0 ? seen.Sign : sign;
            restless += seen.Reversals > TremblesAfter / 2 ? 1 : 0;
        }

        for (var wheel = 0; wheel < _wheels.Length; wheel++)
        {
            // Several wheels that tremble are being shaken.
            var isBackwards = _wheels[wheel].Against >= (IsMirrored(wheel) ? MirroredAfter : BackwardsAfter);
            var evidence = isBackwards ? "it counts against the way that the robot goes"
                : _wheels[wheel].Reversals >= TremblesAfter && restless == 1 ? "it counts to and fro at a standstill"
                : null;
            if (evidence is not null)
            {
                _wheels[wheel] = default;
                suspicions.Add(new Finding(DriveOf(wheel).Encoder!.Value, evidence));
            }
        }
    }

    private double SpeedOf(int wheel) => ledger.Condition.Failed.Contains(DriveOf(wheel).Encoder!.Value)
        ? 0
        : chain.WheelOf(DriveOf(wheel))?.MetresPerSecond ?? 0;

    private bool IsMirrored(int wheel) =>
        Math.Abs(SpeedOf(wheel) + SpeedOf(wheel ^ 1)) < MirroredWithinShare * Math.Abs(SpeedOf(wheel));

    private static int SignOf(double speed) => Math.Abs(speed) < TurningMetresPerSecond ? 0 : Math.Sign(speed);
}
