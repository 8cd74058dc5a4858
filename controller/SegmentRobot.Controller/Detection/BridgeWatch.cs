using SegmentRobot.Avr.Registers;
using Kind = SegmentRobot.Contracts.V1.Symptom.Types.Kind;
using Role = SegmentRobot.Contracts.V1.BridgeDuty.Types.Role;

namespace SegmentRobot.Controller.Detection;

/// <summary>
/// Watches one running bridge and its motor. Speeds are in mm/s, currents in mA, and a sample is 20 ms.
/// </summary>
internal sealed class BridgeWatch(bool isDirect)
{
    /// <summary>The speed filters need this many samples after the bridge comes on.</summary>
    private const int SettlingSamples = 10;

    /// <summary>
    /// With no encoder, the direct path starts from 0 V even on a robot that rolls. Its rising voltage may then match
    /// the motor's for a while and draw nothing, which has the circuit probed but is no glitch.
    /// </summary>
    private const int CatchingUpSamples = 30;

    /// <summary>Below this the robot may be held by an obstacle, and then a standing motor is not to blame.</summary>
    private const int MovingSpeed = 30;

    /// <summary>A drive needs 250 mA just to turn its own gears.</summary>
    private const int WorkingMilliamperes = 150;

    /// <summary>Twice what counts as no current.</summary>
    private const int IdlingMilliamperes = 2 * Chip.ZeroMilliamperes;

    // The chip has already seen 25 ms without current before it raises its flag. The direct path moves its voltage four
    // times more slowly to draw some, and a wheel that is slowing down can keep pace with that for a while.
    private readonly Debounce _noCurrent = new(badSamples: isDirect ? 4 : 2, drain: 0.01);

    // Longer than it takes, on a slow link, to hear that the whole robot has been stopped.
    private readonly Debounce _stalled = new(badSamples: 35, drain: 1);

    private readonly Debounce _encoderMismatch = new(badSamples: 15, drain: 0.5);

    // Longer than a snag or a wet patch lasts.
    private readonly Debounce _outOfStep = new(badSamples: 200, drain: 2);

    private int _samplesOn;
    private int _samplesSinceStart;
    private double _recentMilliamperes;

    public void Interrupt() => (_samplesOn, _samplesSinceStart) = (0, 0);

    /// <summary>
    /// At a tension that just balances its friction a feeder needs no current, and on the direct path its loop can
    /// cancel the search for some.
    /// </summary>
    public bool IsIdling(Role role) => isDirect && role == Role.FeedCable && _recentMilliamperes < IdlingMilliamperes;

    /// <param name="encoderSpeed">The speed by the encoder that the bridge runs on, if it runs on one.</param>
    /// <param name="groundSpeed">The robot's speed.</param>
    public (Kind Kind, TimeSpan Since)? Observe(
        BridgeCommand command, BridgeStatus status, int? encoderSpeed, int groundSpeed, Role role, TimeSpan now)
    {
        if (status.Is(BridgeState.Tripped))
        {
            return (Kind.OverCurrent, now);
        }

        var isCatchingUp = isDirect && _samplesSinceStart < CatchingUpSamples;
        _samplesSinceStart += isCatchingUp ? 1 : 0;
        if (_noCurrent.Add(status.Is(BridgeState.NoCurrent), now))
        {
            return (isCatchingUp || IsIdling(role) ? Kind.OutOfStep : Kind.NoCurrent, _noCurrent.Since);
        }

        _recentMilliamperes += (Math.Abs((int)status.Milliamperes) - _recentMilliamperes) / CatchingUpSamples;

        // With no current there is no estimate of the speed.
        _samplesOn = status.Is(BridgeState.On) && !status.Is(BridgeState.NoCurrent) ? _samplesOn + 1 : 0;
        if (_samplesOn < SettlingSamples)
        {
            return null;
        }

        var estimate = (int)status.EstimatedMillimetresPerSecond;
        var keepsPace = role != Role.SweepCamera;
        var expected = keepsPace ? Math.Abs(groundSpeed) : Math.Abs((int)command.MillimetresPerSecond);
        var direction = Math.Sign(command.MillimetresPerSecond);
        var strains = status.Milliamperes * direction > Math.Min(800, command.LimitMilliamperes * 0.8);
        if (_stalled.Add(strains && expected > MovingSpeed && estimate * direction < 0.4 * expected, now))
        {
            return (Kind.Stalled, _stalled.Since);
        }

        // The estimate assumes a cold, nominal motor. Warmth and tolerance put it off in step with current and speed.
        var tolerance = 8 + (0.012 * Math.Abs((int)status.Milliamperes)) + (0.02 * Math.Abs(estimate));
        if (encoderSpeed is { } measured)
        {
            return _encoderMismatch.Add(Math.Abs(estimate - measured) > tolerance, now)
                ? (Kind.EncoderMismatch, _encoderMismatch.Since)
                : null;
        }

        // A worn drive overestimates its speed, so it eases off and is dragged along.
        var isCarried = role == Role.DriveByEstimate && direction > 0 && status.Milliamperes < WorkingMilliamperes;
        var isOut = keepsPace && expected > MovingSpeed && (isCarried || Math.Abs(estimate - groundSpeed) > tolerance);
        return _outOfStep.Add(isOut, now) ? (Kind.OutOfStep, _outOfStep.Since) : null;
    }
}
