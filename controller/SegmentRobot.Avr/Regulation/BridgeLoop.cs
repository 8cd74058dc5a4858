using SegmentRobot.Avr.Registers;

namespace SegmentRobot.Avr.Regulation;

/// <param name="Decinewtons">The cable's tension, or null while the clutch is open.</param>
internal readonly record struct LoopInputs(
    int SupplyMillivolts, int LeftSpeed, int RightSpeed, int? Decinewtons, int TargetDecinewtons, ushort Probe);

/// <summary>Drives one bridge and protects it. Voltages are in mV, currents in mA and speeds in mm/s.</summary>
/// <param name="ticksPerCall">
/// How many of the chip's ticks pass between two calls. Ramps, filters and trims keep their pace in time, while a nudge
/// and a probe take one step for each measurement.
/// </param>
internal sealed class BridgeLoop(int ticksPerCall = 1)
{
    public const int FullDuty = 255;

    /// <summary>
    /// A wheel that its neighbours push along turns at the right speed with no current, whether or not its circuit is
    /// whole. So while no current flows, the voltage is moved away in steps: a whole circuit answers at the first.
    /// </summary>
    private const int NudgeMillivolts = 750;
    private const int NudgeSteps = 4;

    /// <summary>A dead supply must not be divided by.</summary>
    private const int LeastSupplyMillivolts = 1000;

    private readonly Probe _probe = new();
    private VoltageLaw _law;
    private SpeedFilter _estimate;
    private BridgeState _state;
    private int _milliamperes;
    private int _appliedMillivolts;
    private int _duty;
    private int _quietTicks;

    /// <summary>A probe has been asked for and has not finished.</summary>
    public bool OwesProbe { get; private set; }

    public BridgeStatus Status =>
        new(_state, (short)_milliamperes, _estimate.MillimetresPerSecond, _probe.SwingMilliamperes, (short)_duty);

    // HasFlag would allocate until the runtime has got round to optimising its callers.
    private bool IsOn => (_state & BridgeState.On) != 0;

    private int BackEmfMillivolts => _appliedMillivolts - (Chip.MotorOhms * _milliamperes);

    public void Sense(int milliamperes)
    {
        _milliamperes = milliamperes;
        if (IsOn && Math.Abs(milliamperes) > Chip.TripMilliamperes)
        {
            _state |= BridgeState.Tripped;
        }
    }

    /// <summary>Returns the duty for the next tick, or null to leave the bridge off.</summary>
    public int? Drive(BridgeCommand command, bool mayRun, in LoopInputs inputs)
    {
        var wasOn = IsOn;
        _state &= command.Mode == BridgeMode.Off ? BridgeState.None : BridgeState.Tripped;
        var tripped = _state != BridgeState.None;
        var running = mayRun && !tripped;

        int? millivolts = null;
        if (running && command.Mode is not (BridgeMode.Off or BridgeMode.Probe))
        {
            millivolts = Regulate(command, wasOn, inputs);
        }
        else
        {
            (_law, _estimate, _quietTicks) = (default, default, 0);
        }

        if (running && command.Mode == BridgeMode.Probe)
        {
            millivolts = _probe.Tick(inputs.Probe, _milliamperes);
        }
        else
        {
            _probe.Interrupt();
        }

        OwesProbe = command.Mode == BridgeMode.Probe && !tripped && _probe.Finished != inputs.Probe;
        return Apply(millivolts, inputs.SupplyMillivolts);
    }

    private int Regulate(BridgeCommand command, bool wasOn, in LoopInputs inputs)
    {
        if (wasOn)
        {
            var quiet = Math.Abs(_milliamperes) < Chip.ZeroMilliamperes;
            _quietTicks = quiet ? Math.Min(_quietTicks + 1, NudgeSteps + 1) : 0;
        }
        else
        {
            // The other segments may have kept the robot rolling, and 0 V on a spinning motor would trip the bridge.
            var asked = (int)command.MillimetresPerSecond;
            var wheels = (inputs.LeftSpeed + inputs.RightSpeed) / 2;
            var rolling = Math.Clamp(wheels, Math.Min(asked, 0), Math.Max(asked, 0));
            _law.StartAt(rolling);
            _estimate.StartAt(rolling);
            _appliedMillivolts = rolling * Chip.MotorMillivoltsPerMillimetrePerSecond;
        }

        var wanted = 0;
        for (var tick = 0; tick < ticksPerCall; tick++)
        {
            if (wasOn)
            {
                _estimate.Add(BackEmfMillivolts / Chip.MotorMillivoltsPerMillimetrePerSecond);
            }

            wanted = Follow(command, inputs);
        }

        // Against the direction of travel, where the supply always leaves room.
        wanted += Math.Min(_quietTicks, NudgeSteps) * NudgeMillivolts * (command.MillimetresPerSecond < 0 ? 1 : -1);

        var headroom = Chip.MotorOhms * command.LimitMilliamperes;
        var allowed = Math.Clamp(wanted, BackEmfMillivolts - headroom, BackEmfMillivolts + headroom);
        _state |= allowed != wanted ? BridgeState.Limited : 0;
        _state |= _quietTicks > NudgeSteps ? BridgeState.NoCurrent : 0;
        return allowed;
    }

    private int Follow(BridgeCommand command, in LoopInputs inputs) => command.Mode switch
    {
        BridgeMode.SpeedByLeftEncoder => _law.HoldSpeed(command.MillimetresPerSecond, inputs.LeftSpeed),
        BridgeMode.SpeedByRightEncoder => _law.HoldSpeed(command.MillimetresPerSecond, inputs.RightSpeed),
        BridgeMode.Tension when inputs.Decinewtons is { } tension =>
            _law.HoldTension(command.MillimetresPerSecond, tension, inputs.TargetDecinewtons),
        _ => _law.HoldSpeed(command.MillimetresPerSecond, _estimate.MillimetresPerSecond),
    };

    private int? Apply(int? millivolts, int supplyMillivolts)
    {
        var divisor = Math.Max(supplyMillivolts, LeastSupplyMillivolts);
        _duty = Math.Clamp((millivolts ?? 0) * FullDuty / divisor, -FullDuty, FullDuty);
        _appliedMillivolts = _duty * supplyMillivolts / FullDuty;
        _state |= millivolts is null ? 0 : BridgeState.On;
        return millivolts is null ? null : _duty;
    }
}
