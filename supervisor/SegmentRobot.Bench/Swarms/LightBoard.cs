using SegmentRobot.Avr.Registers;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Segments;
using Input = SegmentRobot.Contracts.V1.Routing.Types.Input;
using Role = SegmentRobot.Contracts.V1.BridgeDuty.Types.Role;

namespace SegmentRobot.Bench.Swarms;

/// <summary>
/// A segment's board with no physics: relays move and wheels follow at once, and a bridge is either sound or dead. Its
/// readings have the digits and the noise of real ones, and agree well enough to pass the supervisor's votes.
/// </summary>
internal sealed class LightBoard
{
    private const double SupplyVolts = 23.9;
    private const double DrivingAmperes = 0.45;
    private const double FeederFrictionNewtons = 8;

    private readonly Random _noise;
    private readonly BoardReport _report;
    private readonly bool[] _isDead = new bool[SegmentDefinition.MaxBridges];
    private readonly bool[] _isFound = new bool[SegmentDefinition.MaxBridges];
    private double _metres;

    public LightBoard(SegmentDefinition segment, Random noise) => (_noise, _report) = (noise, new BoardReport
    {
        Segment = segment.Name,
        Routing = new Routing
        {
            Left = Input.Bridge0,
            Right = Input.Bridge1,
            Tool = segment.Tool == Tool.None ? Input.None : Input.Bridge2,
        },
        Left = new(),
        Right = new(),
        Bridges = { _isDead.Select(_ => new BridgeReport()) },
        PiHeartbeat = true,
        Firmware = new FirmwareReport { Version = "1.0", Crc = (uint)noise.Next(), Bytes = 12_000 },
    });

    /// <summary>Null while it has none, or its lease has run out.</summary>
    public Duty? Duty { get; set; }

    /// <summary>The cable's tension, with the noise of a load cell.</summary>
    public double Newtons => Noisy(Duty?.Cable is { CloseClutch: true } cable ? cable.TensionNewtons : 1, 0.5, 1);

    /// <summary>Kills one of the bridges that feed its motors, and returns its number. Null if none does.</summary>
    public int? KillBridge()
    {
        var routing = _report.Routing;
        Input[] inputs = [routing.Left, routing.Right, routing.Tool];
        var feeding = Array.FindAll(
            inputs, input => input is >= Input.Bridge0 and <= Input.Bridge3 && !_isDead[input - Input.Bridge0]);
        if (feeding is [])
        {
            return null;
        }

        var bridge = feeding[_noise.Next(feeding.Length)] - Input.Bridge0;
        (_isDead[bridge], _isFound[bridge]) = (true, false);
        return bridge;
    }

    /// <summary>Whether it has been probed on the test load since it was killed.</summary>
    public bool IsFound(int bridge) => _isFound[bridge];

    public void Mend(int bridge) => _isDead[bridge] = false;

    public Result Carry(Request request)
    {
        var routing = _report.Routing = request.Routing ?? _report.Routing;
        var result = new Result { Segment = _report.Segment, Routing = routing, SupplyVolts = Noisy(SupplyVolts, 0.1) };
        foreach (var bridge in request.Probes)
        {
            var conducts = !_isDead[bridge] && routing.Uses((int)bridge);
            _isFound[bridge] |= routing.TestLoad == Input.Bridge0 + (int)bridge;
            result.Probes.Add(new ProbeResult { Bridge = bridge, Response = Noisy(conducts ? 1 : 0.01, 0.01) });
        }

        return result;
    }

    /// <summary>The same report each time, brought up to date.</summary>
    public BoardReport Report(double secondsSinceLast)
    {
        foreach (var bridge in _report.Bridges)
        {
            (bridge.On, bridge.Amperes, bridge.Duty, bridge.EstimatedMetresPerSecond) = (false, 0, 0, 0);
        }

        var speed = 0.0;
        for (var index = 0; index < Duty?.Bridges.Count; index++)
        {
            var duty = Duty.Bridges[index];
            Run(duty);
            speed = duty.Role is Role.FeedCable or Role.SweepCamera ? speed : duty.MetresPerSecond;
        }

        _metres += speed * secondsSinceLast;
        foreach (var wheel in (ReadOnlySpan<WheelReport>)[_report.Left, _report.Right])
        {
            (wheel.Metres, wheel.MetresPerSecond) = (Math.Round(_metres, 4), speed == 0 ? 0 : Noisy(speed, 0.001));
        }

        (_report.SupplyVolts, _report.ClutchClosed) = (Noisy(SupplyVolts, 0.1), Duty?.Cable?.CloseClutch == true);
        if (Duty?.Cable is not null)
        {
            _report.TensionNewtons = Newtons;
        }

        return _report;
    }

    public double Noisy(double value, double spread, int digits = 3) =>
        Math.Round(value + (spread * ((2 * _noise.NextDouble()) - 1)), digits);

    private void Run(BridgeDuty duty)
    {
        var amperes = duty.Role == Role.FeedCable
            ? (FeederFrictionNewtons - Newtons) / Chip.MotorMillivoltsPerMillimetrePerSecond
            : DrivingAmperes;
        var bridge = _report.Bridges[(int)duty.Bridge];
        (bridge.On, bridge.Amperes, bridge.Duty) = (true, Noisy(amperes, 0.02), Noisy(0.4, 0.01));
        bridge.EstimatedMetresPerSecond = Noisy(duty.MetresPerSecond, 0.003);
    }
}
