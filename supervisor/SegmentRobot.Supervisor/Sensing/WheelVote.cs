using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Voting;

namespace SegmentRobot.Supervisor.Sensing;

/// <summary>Weighs each encoder by how often its wheel's speed agrees with the others'.</summary>
internal sealed class WheelVote(RobotDefinition robot, Ledger ledger, Chain chain, Suspicions suspicions)
{
    /// <summary>A wheel that pulls harder than this may be slipping for good.</summary>
    private const double GrippingAmperes = 1.8;

    private const double NoiseMetresPerSecond = 0.006;
    private const double SpeedShare = 0.02;

    /// <summary>
    /// The segments report at different moments, so their wheels can be compared only at a steady speed.
    /// </summary>
    private const double SteadyWithinMetresPerSecond = 0.005;

    private const double MovingMetresPerSecond = 0.03;

    /// <summary>A wheel that slips also disagrees, but by far less than this share of the speed.</summary>
    private const double BeyondSlip = 0.5;

    private const double FailedBelowWeight = 0.5;

    /// <summary>Eight seconds out of ten, which is more than two wet patches give.</summary>
    private const double OutlastsSlipsBelowWeight = 0.2;

    private readonly WeightedVoter _voter = new(2 * robot.Segments.Length);
    private readonly double?[] _speeds = new double?[2 * robot.Segments.Length];
    private readonly DriftWatch _drift = new(2 * robot.Segments.Length);
    private double _lastGround;

    public IEnumerable<(Component Sensor, double Weight)> Weights => _speeds.Select(
        (_, wheel) => (DriveOf(wheel).Encoder!.Value, Math.Min(_voter.Weights[wheel], _drift.WeightOf(wheel))));

    public static Motor DriveOf(int wheel) => new(wheel / 2, (Load)(wheel % 2));

    public void Trust(Component component)
    {
        if (component.Part is Part.EncoderLeft or Part.EncoderRight)
        {
            var wheel = (2 * component.Segment) + (component.Part - Part.EncoderLeft);
            _voter.Reset(wheel);
            _drift.Forget(wheel);
        }
    }

    public void Vote(double groundMetresPerSecond)
    {
        var isSteady = Math.Abs(groundMetresPerSecond - _lastGround) < SteadyWithinMetresPerSecond;
        var speed = Math.Abs(_lastGround = groundMetresPerSecond);
        if (!isSteady || speed < MovingMetresPerSecond)
        {
            return;
        }

        for (var wheel = 0; wheel < _speeds.Length; wheel++)
        {
            // A seized motor's encoder rightly counts nothing, and one that a shorted bridge brakes counts little.
            var drive = DriveOf(wheel);
            var measured = chain.WheelOf(drive)?.MetresPerSecond;
            var isExcused = measured == 0
                ? IsSeized(drive) || StandsByItsOwnAccount(drive, speed)
                : measured / groundMetresPerSecond is > 0 and < 1
                    && ledger.Condition.Configuration[drive] is { InUse: false, Bridge: not null };
            _speeds[wheel] = isExcused || HasFailed(drive.Encoder!.Value) ? null : measured;
        }

        foreach (var drive in _drift.Add(wheel => MaySpin(DriveOf(wheel)) ? null : _speeds[wheel]).Select(DriveOf))
        {
            suspicions.Add(new Finding(drive.Encoder!.Value, "it keeps counting more than the other wheels"));
        }

        var tolerance = NoiseMetresPerSecond + (SpeedShare * speed);
        if (_voter.Vote(_speeds, tolerance) is not { AgreedCount: > 1 } decision)
        {
            return;
        }

        for (var wheel = 0; wheel < _speeds.Length; wheel++)
        {
            var (drive, weight) = (DriveOf(wheel), _voter.Weights[wheel]);
            var (isDriven, error) = (ledger.Condition.Configuration[drive].InUse, _speeds[wheel] - decision.Value);
            var isOff = (isDriven && weight < FailedBelowWeight && Math.Abs(error ?? 0) > BeyondSlip * speed)
                || (error is not null && weight < OutlastsSlipsBelowWeight);

            if (isOff && IsOutnumbered(_speeds[wheel], decision.Value, tolerance)
                && !DoMotorsSecond(_speeds[wheel]!.Value, decision.Value))
            {
                // Only a motor that is driven, or that has been diagnosed, is known not to be seized.
                var mayBeSeized = _speeds[wheel] == 0 && !isDriven && !HasFailed(drive.Component);
                suspicions.Add(
                    new Finding(drive.Encoder!.Value, "the other wheels outvote it") { IsProvisional = mayBeSeized });
            }
        }
    }

    /// <summary>
    /// Two against two is no majority, whatever their weights. A wheel that is near both sides counts for the accused.
    /// </summary>
    private bool IsOutnumbered(double? speed, double decided, double tolerance)
    {
        return _speeds.Count(other => IsNear(other, decided) && !IsNear(other, speed))
            > _speeds.Count(other => IsNear(other, speed));

        bool IsNear(double? one, double? other) => Math.Abs(one - other ?? double.NaN) <= tolerance;
    }

    /// <summary>
    /// Encoders that drift alike can outvote a sound one. The motors' voltages and currents are another opinion.
    /// </summary>
    private bool DoMotorsSecond(double speed, double decided)
    {
        var estimates = _speeds.Select((_, wheel) => ReportOf(DriveOf(wheel))?.EstimatedMetresPerSecond)
            .OfType<double>().ToList();
        return 2 * estimates.Count(each => Math.Abs(each - speed) < Math.Abs(each - decided)) > estimates.Count;
    }

    private bool HasFailed(Component component) => ledger.Condition.Failed.Contains(component);

    private bool IsSeized(Motor drive) => HasFailed(drive.Component)
        && ledger.Incidents.FindLast(each => each.Component == robot.NameOf(drive.Component))?.Evidence
            is null or Diagnostician.Seized;

    private bool MaySpin(Motor drive) => Math.Abs(ReportOf(drive)?.Amperes ?? 0) > GrippingAmperes;

    /// <summary>Its voltage and current bear the encoder out, so it is the motor that has to be diagnosed.</summary>
    private bool StandsByItsOwnAccount(Motor drive, double groundSpeed) =>
        ReportOf(drive) is { } report && Math.Abs(report.EstimatedMetresPerSecond) < BeyondSlip * groundSpeed;

    private BridgeReport? ReportOf(Motor drive) =>
        ledger.Condition.Configuration[drive] is { InUse: true, Bridge: { } bridge }
            ? chain.Board(bridge.Segment)?.Bridges[bridge.Index]
            : null;
}
