using Google.Protobuf;
using SegmentRobot.Avr.Modbus;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Points;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Boards;
using SegmentRobot.Controller.Reporting;

namespace SegmentRobot.Controller.Injection;

/// <summary>
/// The control loop with the injection points around it. The loop is not told of them, and meets each as it would the
/// real fault. While the bench jumper is out, this only passes things through and looks at the jumper.
/// </summary>
internal sealed class BenchLoop
{
    /// <summary>Reports go on for this long after the jumper is pulled, so that one of them arrives.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(1);

    private readonly uint _firstBoot;
    private readonly PiPorts _ports;
    private readonly Action<Subject, IMessage> _publish;
    private readonly Action<TelemetrySample> _report;
    private readonly Random _chance;
    private readonly OrderGate _gate;
    private readonly PiPoints _pi;
    private readonly Dictionary<string, RemotePoints> _boards;
    private TimeSpan _loopStartedAt;
    private TimeSpan _reportDue;
    private TimeSpan? _jumperSeenAt;
    private uint _reports;
    private bool _hasJumper;
    private bool _wasHung;

    /// <param name="report">Takes telemetry as a value. Without it, telemetry is published like the rest.</param>
    public BenchLoop(
        uint boot, PiPorts ports, Action<Subject, IMessage> publish, Action<TelemetrySample>? report = null)
    {
        (_firstBoot, Boot, _publish) = (boot, boot, publish);
        _report = report ?? (sample => publish(Subject.Telemetry, sample.ToMessage()));
        _chance = new Random((int)boot);
        _gate = new OrderGate(boot);
        _pi = new PiPoints(ports, _chance);
        _boards = ports.Buses.ToDictionary(
            bus => bus.Key, bus => new RemotePoints(bus.Key, bus.Value, _pi.Lines[bus.Key]));
        _ports = ports with { Buses = _pi.Lines.ToDictionary(bus => bus.Key, ISerialLine (bus) => bus.Value) };
        Loop = new ControlLoop(boot, _ports, Publish, Publish);
    }

    /// <summary>The loop's boot id. After an injected hang it starts afresh, as a Pi would, with another.</summary>
    public uint Boot { get; private set; }

    public ControlLoop Loop { get; private set; }

    /// <inheritdoc cref="ControlLoop.HasNews"/>
    public bool HasNews => !_wasHung && Loop.HasNews;

    /// <inheritdoc cref="ControlLoop.Accept"/>
    public void Accept(Command? command, TimeSpan now)
    {
        if (!_wasHung && !_pi.DropsMessage())
        {
            Loop.Accept(command, now - _loopStartedAt);
        }
    }

    /// <param name="order">Null for a message that was retained or could not be read.</param>
    public void Accept(InjectOrder? order, TimeSpan now)
    {
        if (order is not null && _hasJumper)
        {
            _gate.Offer(order, now);
        }
    }

    /// <inheritdoc cref="ControlLoop.Tick"/>
    public TimeSpan Tick(TimeSpan now)
    {
        var isReportDue = now >= _reportDue;
        _reportDue = isReportDue ? now + Leases.Heartbeat : _reportDue;

        // The farewell counts from the tick that misses the jumper, or a stalled host would skip the clearing up.
        var hadJumper = _hasJumper;
        _hasJumper = (hadJumper || isReportDue) && _ports.Hardware is { IsBenchJumperSet: true };
        _jumperSeenAt = hadJumper || _hasJumper ? now : _jumperSeenAt;
        _pi.Tick(_hasJumper, now);
        if (_wasHung && !_pi.IsHung)
        {
            (Boot, _loopStartedAt) = ((uint)_chance.Next(1, int.MaxValue), now);
            Loop = new ControlLoop(Boot, _ports, Publish, Publish);
        }

        var next = _pi.IsHung ? ControlLoop.Period : Loop.Tick(now - _loopStartedAt);
        _pi.ReleaseNewtons = Loop.StationOf(_ports.Segment)?.ReleaseNewtons ?? _pi.ReleaseNewtons;
        _wasHung = _pi.IsHung;
        if (_hasJumper || now - _jumperSeenAt < Farewell)
        {
            Attend(isReportDue, now);
        }

        return next;
    }

    /// <summary>Ends the Pi's points and stops the motors. The ATmegas count their own points down.</summary>
    public void Stop(TimeSpan now)
    {
        _pi.Tick(jumper: false, now);
        _ports.Hardware?.Direct.BridgesHeldOff = 0;
        Loop.Stop(now - _loopStartedAt);
    }

    private void Attend(bool isReportDue, TimeSpan now)
    {
        foreach (var (segment, board) in _boards)
        {
            board.Tick(View(segment), _hasJumper, now);
        }

        if (_gate.Pending is { } order
            && (Obey(order, now) ?? (_gate.IsOverdue(now) ? $"the ATmega of {order.Segment} does not answer" : null))
                is { } refusal)
        {
            _gate.Answer(refusal);
            (isReportDue, _wasHung) = (true, _wasHung || _pi.IsHung);
        }

        _ports.Hardware?.Direct.BridgesHeldOff = _boards.GetValueOrDefault(_ports.Segment)?.BridgesOff(now) ?? 0;
        if (isReportDue)
        {
            _publish(Subject.Points, Report(now));
        }
    }

    /// <inheritdoc cref="RemotePoints.Set"/>
    private string? Obey(InjectOrder order, TimeSpan now)
    {
        if (!_hasJumper)
        {
            return $"the bench jumper of {_ports.Segment} is not set";
        }

        if (!_boards.TryGetValue(order.Segment, out var board) || PointCatalogue.FindPart(order.Part) is not { } part)
        {
            return $"the controller of {_ports.Segment} has no such injection point";
        }

        if (order.Fault.Length == 0)
        {
            return RemotePoints.Has(part) ? board.Set(new(order.Segment, part, "", now, now), View(order.Segment), now)
                : _pi.Clear(order.Segment, part) || part != Part.Firmware ? ""
                : "only a reflash mends a damaged page";
        }

        if (PointCatalogue.Find(part, order.Fault) is not { } point
            || order.Seconds is not (>= PointCatalogue.LeastSeconds and <= PointCatalogue.MostSeconds))
        {
            return $"the controller of {_ports.Segment} cannot make that fault, or not for that long";
        }

        var armed = new Armed(order.Segment, part, order.Fault, now, now + TimeSpan.FromSeconds(order.Seconds));
        var isInPi = point.Home is PointHome.OwnPi or PointHome.GuardianPi;

        // The jumper suspends the Pi watch, so the ATmega has to be told before its Pi hangs.
        var needsChip = !isInPi || (order.Fault == PointCatalogue.Hang && order.Segment == _ports.Segment && !_wasHung);
        var outcome = needsChip ? board.Set(armed, View(order.Segment), now) : "";
        return outcome is "" && isInPi ? _pi.Set(armed) ?? "" : outcome;
    }

    private BusView View(string segment) => _wasHung ? default : Loop.StationOf(segment)!.View;

    private PointsReport Report(TimeSpan now)
    {
        var report = new PointsReport
        {
            Stamp = new StampSample(_firstBoot, ++_reports, now).ToStamp(),
            Jumper = _hasJumper,
            LastOrder = _gate.LastAnswered,
            Refusal = _gate.Refusal,
            Active = { _pi.On.Select(point => point.Report(now)) },
        };
        foreach (var board in _boards.Values)
        {
            board.AddTo(report, now);
        }

        return report;
    }

    private void Publish(Subject subject, IMessage message)
    {
        if (!_pi.DropsMessage())
        {
            _publish(subject, message);
        }
    }

    private void Publish(TelemetrySample sample)
    {
        if (!_pi.DropsMessage())
        {
            _report(sample);
        }
    }
}
