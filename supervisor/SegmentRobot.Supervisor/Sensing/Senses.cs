using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Sensing;

/// <summary>Runs the checks that need no probe, at the pace of the telemetry.</summary>
internal sealed class Senses(
    TensionVote tension, WheelVote wheels, DirectionWatch directions, Fallbacks fallbacks, Odometer odometer,
    SessionClock clock)
{
    /// <summary>A sensor with a lower weight is suspect. Snags alone cost a load cell up to a tenth.</summary>
    public const double SuspectBelowWeight = 0.85;

    private TimeSpan _dueAt;

    public double? TensionNewtons => tension.Newtons;

    public IEnumerable<(Component Sensor, double Weight)> Weights => tension.Weights.Concat(wheels.Weights);

    /// <summary>A sensor that has been repaired starts afresh.</summary>
    public void Trust(Component component)
    {
        tension.Trust(component);
        wheels.Trust(component);
    }

    /// <param name="motion">Null while the robot is to stand.</param>
    public void Look(Motion? motion)
    {
        if (clock.Now.Attentive >= _dueAt)
        {
            _dueAt += Leases.Heartbeat;
            tension.Vote();
            wheels.Vote(odometer.MetresPerSecond);
            directions.Look(motion, odometer.MetresPerSecond);
            fallbacks.Look();
        }
    }
}
