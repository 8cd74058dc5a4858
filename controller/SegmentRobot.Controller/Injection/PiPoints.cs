using SegmentRobot.Avr.Registers;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Controller.Hardware;

namespace SegmentRobot.Controller.Injection;

/// <summary>The injection points that live in the Pi: its ports, its load cell, its pins, and its loop.</summary>
internal sealed class PiPoints
{
    private const double DeadCellNewtons = -50;
    private const double DriftNewtonsPerSecond = 1;
    private const double NoisyUplinkLoss = 0.2;

    private readonly Dictionary<(string Segment, Part Part), Armed> _on = [];
    private readonly string _segment;
    private readonly PiHardware? _hardware;
    private readonly Random _chance;
    private TimeSpan _now;
    private double? _frozenNewtons;

    public PiPoints(PiPorts ports, Random chance)
    {
        (_segment, _hardware, _chance) = (ports.Segment, ports.Hardware, chance);
        Lines = ports.Buses.ToDictionary(bus => bus.Key, bus => new FaultyLine(bus.Value, chance));
    }

    public IReadOnlyDictionary<string, FaultyLine> Lines { get; }

    public IReadOnlyCollection<Armed> On => _on.Values;

    public bool IsHung => Own(Part.Pi) != PointFault.None;

    /// <summary>The tension at which the clutch opens, once a command has named it.</summary>
    public double? ReleaseNewtons { get; set; }

    /// <summary>Asked once for each message, in either direction.</summary>
    public bool DropsMessage() => _on.Count > 0 && Own(Part.Uplink) is var fault
        && (fault == PointFault.Dead || (fault == PointFault.Noisy && _chance.NextDouble() < NoisyUplinkLoss));

    /// <summary>Returns why not, if it cannot be done.</summary>
    public string? Set(Armed point)
    {
        var key = (point.Segment, point.Part);
        if ((point.Part == Part.StandbyLink) == (point.Segment == _segment))
        {
            return $"that point is not in the Pi of {_segment}";
        }

        if (point.Part == Part.Tension1 && ReleaseNewtons is null)
        {
            return "the controller has not yet been told at what tension to open the clutch";
        }

        _on[key] = point.After(_on.GetValueOrDefault(key));
        Apply();
        return null;
    }

    /// <summary>Returns whether it was on.</summary>
    public bool Clear(string segment, Part part)
    {
        var wasOn = _on.Remove((segment, part));
        Apply();
        return wasOn;
    }

    /// <summary>Ends what has had its time, or everything if the jumper is out.</summary>
    public void Tick(bool jumper, TimeSpan now)
    {
        _now = now;
        foreach (var point in _on.Count == 0 ? [] : Over(jumper, now))
        {
            Clear(point.Segment, point.Part);
        }
    }

    // A method of its own, or the closure would be allocated at every tick.
    private Armed[] Over(bool jumper, TimeSpan now) => [.. On.Where(each => !jumper || now >= each.EndsAt)];

    private PointFault Own(Part part) => KindOf(_segment, part);

    private PointFault KindOf(string segment, Part part) =>
        _on.TryGetValue((segment, part), out var point) ? point.Kind : PointFault.None;

    private void Apply()
    {
        foreach (var (segment, line) in Lines)
        {
            line.Fault = KindOf(segment, segment == _segment ? Part.Link : Part.StandbyLink);
        }

        _frozenNewtons = Own(Part.Tension1) == PointFault.Stuck ? _frozenNewtons : null;
        if (_hardware is not null)
        {
            _hardware.FalsifyTension = Own(Part.Tension1) == PointFault.None ? null : Falsify;
            _hardware.KeepsMcuInReset = Own(Part.Mcu) != PointFault.None;
            _hardware.Direct.SeemsDead = Own(Part.Direct) != PointFault.None;
        }

        // On the direct path the loop is the only guard against over-current, so it switches off before it hangs.
        if (IsHung)
        {
            _hardware?.Direct.Release();
        }
    }

    /// <summary>The clutch may be opened on this reading alone, so true over-tension always gets through.</summary>
    private double Falsify(double newtons)
    {
        var point = _on[(_segment, Part.Tension1)];
        var falsified = point.Kind switch
        {
            PointFault.Stuck => _frozenNewtons ??= newtons,
            PointFault.Drift => newtons + (DriftNewtonsPerSecond * (_now - point.Since).TotalSeconds),
            _ => DeadCellNewtons,
        };
        return newtons > ReleaseNewtons ? Math.Max(newtons, falsified) : falsified;
    }
}
