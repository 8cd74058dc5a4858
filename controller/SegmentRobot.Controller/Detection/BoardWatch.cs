using SegmentRobot.Avr.Registers;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using Kind = SegmentRobot.Contracts.V1.Symptom.Types.Kind;
using Role = SegmentRobot.Contracts.V1.BridgeDuty.Types.Role;

namespace SegmentRobot.Controller.Detection;

/// <summary>Turns one board's measurements into symptoms.</summary>
internal sealed class BoardWatch(BoardPath path, SymptomLog symptoms)
{
    /// <summary>The loops raise their duty in a dip, so the voltage's return may trip a sound bridge.</summary>
    private const int SamplesAfterDip = 5;

    /// <summary>A cable that is jerked this far from its tension throws the feeder's current about.</summary>
    private const int JerkDecinewtons = 150;
    private const int SamplesAfterJerk = 25;

    private readonly BridgeWatch[] _bridges =
        [.. Enumerable.Range(0, Chip.Bridges).Select(_ => new BridgeWatch(path.IsDirect))];
    private readonly Debounce _lowSupply = new(badSamples: 3, drain: 0.1);
    private readonly Debounce _tensionOutOfRange = new(badSamples: 3, drain: 0.1);

    // Longer than the 90 ms in which the watchdog catches a hang and the chip starts again.
    private readonly Debounce _silent = new(badSamples: 8, drain: 1);
    private ushort? _resets;
    private bool _wasAway;
    private int _dipSamplesLeft;
    private int _jerkSamplesLeft;
    private (int Decinewtons, long Samples) _sameTension;

    /// <summary>The board is left alone, or worked on: of the resets meanwhile, only a hang's is a symptom.</summary>
    public void Forget()
    {
        _wasAway = true;
        Interrupt();
    }

    public void Miss(TimeSpan now)
    {
        Interrupt();
        if (!symptoms.IsOpenFor(path.Segment, Kind.Silent) && _silent.Add(isBad: true, now))
        {
            symptoms.Raise(path, Kind.Silent, bridge: 0, _silent.Since, now);
        }
    }

    public void Hear(in StatusBlock status, TimeSpan now)
    {
        _silent.Add(isBad: false, now);
        var isUnasked = status.ResetCause == ResetCause.Watchdog || !(_wasAway || symptoms.IsOpenFor(path.Segment));

        // A new master has no count to compare. But if no command has come since a hang, nobody has told of it.
        var hasRestarted = _resets is { } resets
            ? status.Resets != resets
            : status is { ResetCause: ResetCause.Watchdog, Epoch: 0 };
        if (hasRestarted && isUnasked)
        {
            symptoms.Raise(path, Kind.Reset, bridge: 0, now, now);
        }

        (_resets, _wasAway) = (status.Resets, false);
    }

    /// <summary>The bridges may have been off for a moment.</summary>
    public void Interrupt()
    {
        foreach (var bridge in _bridges)
        {
            bridge.Interrupt();
        }
    }

    public void Observe(Duty duty, in CommandBlock command, in StatusBlock status, TimeSpan now)
    {
        var isLow = status.SupplyMillivolts < DriveLimits.LeastSupplyVolts * 1000;
        _dipSamplesLeft = isLow ? SamplesAfterDip + 1 : Math.Max(0, _dipSamplesLeft - 1);
        var isOpen = symptoms.IsOpenFor(path.Segment);
        if (!isOpen && _lowSupply.Add(isLow && !duty.SupplyFailed, now))
        {
            symptoms.Raise(path, Kind.LowSupply, bridge: 0, _lowSupply.Since, now);
        }

        // A failing supply makes every bridge look faulty.
        if (isLow || isOpen || duty.Bridges.Count == 0)
        {
            Interrupt();
            return;
        }

        var decinewtons = duty.Cable is { UsePiCell: true } ? command.ExternalDecinewtons : status.TensionDecinewtons;
        if (duty.Cable is { CloseClutch: true }
            && _tensionOutOfRange.Add(
                decinewtons / 10.0 is < CableSpecification.LeastReadingNewtons or > CableSpecification.LoadCellNewtons,
                now))
        {
            symptoms.Raise(path, Kind.TensionOutOfRange, bridge: 0, _tensionOutOfRange.Since, now);
        }

        // A loop that runs on a frozen reading winds up, and throws the current about just as a jerk does.
        _sameTension = (decinewtons, decinewtons == _sameTension.Decinewtons ? _sameTension.Samples + 1 : 0);
        var isJerked = Math.Abs(decinewtons - command.TensionDecinewtons) > JerkDecinewtons
            || _sameTension.Samples > SamplesAfterJerk;
        _jerkSamplesLeft = isJerked ? SamplesAfterJerk : Math.Max(0, _jerkSamplesLeft - 1);
        for (var index = 0; index < duty.Bridges.Count; index++)
        {
            var (bridge, role) = ((int)duty.Bridges[index].Bridge, duty.Bridges[index].Role);
            var found = _bridges[bridge].Observe(
                command.Bridges[bridge],
                status.Bridges[bridge],
                role switch
                {
                    Role.DriveByLeftEncoder => status.Left.MillimetresPerSecond,
                    Role.DriveByRightEncoder => status.Right.MillimetresPerSecond,
                    _ => null,
                },
                (int)(duty.GroundMetresPerSecond * 1000),
                role,
                now);
            if (found is var (kind, since))
            {
                symptoms.Raise(path, InContext(kind, role), bridge, since, now);
                if (kind == Kind.NoCurrent && path.IsDirect && AreAllQuiet(duty, status))
                {
                    RaiseForOthers(duty, bridge, since, now);
                    return;
                }
            }
        }
    }

    private static bool AreAllQuiet(Duty duty, StatusBlock status) => duty.Bridges.All(
        each => Math.Abs((int)status.Bridges[(int)each.Bridge].Milliamperes) < Chip.ZeroMilliamperes);

    /// <summary>
    /// The first symptom stops the board, and the others' debounces may be a sample behind. Together they point to the
    /// direct path that they share.
    /// </summary>
    private void RaiseForOthers(Duty duty, int first, TimeSpan since, TimeSpan now)
    {
        foreach (var other in duty.Bridges.Where(
            each => each.Bridge != first && !_bridges[each.Bridge].IsIdling(each.Role)))
        {
            symptoms.Raise(path, InContext(Kind.NoCurrent, other.Role), (int)other.Bridge, since, now);
        }
    }

    /// <summary>Being out of step has the circuit probed all the same, but is no glitch if that is sound.</summary>
    private Kind InContext(Kind kind, Role role) =>
        _dipSamplesLeft > 0 ? Kind.LowSupply
        : role == Role.FeedCable && _jerkSamplesLeft > 0 && kind is Kind.NoCurrent or Kind.OverCurrent ? Kind.OutOfStep
        : kind;
}
