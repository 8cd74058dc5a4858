using SegmentRobot.Avr.Registers;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Controller.Boards;

/// <summary>Carries out one request: move the relays, probe, and wait until the idle bridges carry nothing.</summary>
internal sealed class RequestRun(Request request, bool hasRelays)
{
    /// <summary>A probe's pulses go both ways, so the swing between them is twice the current of one.</summary>
    private const double SoundSwingMilliamperes = 2.0 * Chip.ProbeMillivolts / Chip.MotorOhms;

    /// <summary>A sound bridge on the test load gives a response near 1.</summary>
    private const double DoubtfulBelow = 0.5;

    private readonly Route? _route = request.Routing?.ToRoute();
    private ushort? _probe;
    private uint _repeats = request.Repeats;
    private int _leastSupplyMillivolts = int.MaxValue;

    /// <summary>Null until the work is done.</summary>
    public Result? Result { get; private set; }

    public void Shape(ref CommandBlock command, in StatusBlock last)
    {
        if (Result is not null)
        {
            return;
        }

        command.Route = _route ?? command.Route;

        // A trip from before would be taken for this probe's. It clears while the bridge is commanded off.
        var isClear = true;
        foreach (var bridge in request.Probes)
        {
            isClear &= !last.Bridges[(int)bridge].Is(BridgeState.Tripped);
        }

        _probe ??= isClear ? (ushort)(command.Probe + 1) : null;
        command.Probe = _probe ?? command.Probe;
        foreach (var bridge in request.Probes)
        {
            command.Bridges[(int)bridge] = new BridgeCommand(_probe is null ? BridgeMode.Off : BridgeMode.Probe, 0, 0);
        }
    }

    /// <summary>Takes the reply to a command that <see cref="Shape"/> shaped.</summary>
    public void Observe(in CommandBlock command, in StatusBlock status)
    {
        _leastSupplyMillivolts = Math.Min(_leastSupplyMillivolts, status.SupplyMillivolts);
        var isStuck = status.Is(ChipState.RelaysStuck);
        var isDone = status.Route == command.Route && status.ProbeDone == _probe;

        // A chip that has found its flash damaged moves and probes nothing, and is about to fall silent.
        if (Result is not null || status.Is(ChipState.RelaysMoving | ChipState.FlashDamaged) || !(isStuck || isDone))
        {
            return;
        }

        for (var bridge = 0; bridge < Chip.Bridges; bridge++)
        {
            if (command.Bridges[bridge].Mode is BridgeMode.Off or BridgeMode.Probe
                && (status.Bridges[bridge].Is(BridgeState.On)
                    || Math.Abs((int)status.Bridges[bridge].Milliamperes) >= Chip.ZeroMilliamperes))
            {
                return;
            }
        }

        var result = new Result
        {
            Routing = hasRelays ? status.Route.ToRouting() : null,
            SupplyVolts = _leastSupplyMillivolts / 1000.0,
        };
        foreach (var bridge in isStuck ? [] : request.Probes)
        {
            var probed = status.Bridges[(int)bridge];
            result.Probes.Add(new ProbeResult
            {
                Bridge = bridge,
                Tripped = probed.Is(BridgeState.Tripped),
                Response = probed.ProbeSwingMilliamperes / SoundSwingMilliamperes,
            });
        }

        var isSound = !isStuck && result.Probes.All(each => each is { Tripped: false, Response: >= DoubtfulBelow });
        if (_repeats > 0 && isSound)
        {
            (_repeats, _probe, _leastSupplyMillivolts) = (_repeats - 1, null, int.MaxValue);
        }
        else
        {
            Result = result;
        }
    }
}
