using SegmentRobot.Avr.Modbus;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Buses;
using SegmentRobot.Controller.Detection;
using SegmentRobot.Controller.Hardware;
using SegmentRobot.Controller.Reporting;

namespace SegmentRobot.Controller.Boards;

/// <summary>
/// All that a Pi does for one segment, its own or one that it guards: it carries out that segment's duty.
/// </summary>
internal sealed class Station
{
    private readonly EchoWatch _line;
    private readonly PiHardware? _hardware;
    private readonly BoardControl _overBus;
    private readonly BoardControl _direct;
    private readonly BusPath _bus;
    private readonly FirmwareUpdate _update;
    private Duty? _duty;
    private uint _epoch;
    private (uint Epoch, uint Id) _requestId;
    private RequestRun? _run;
    private IBusWork? _work;
    private Result? _result;
    private bool _isResultDue;

    /// <param name="hardware">The Pi's reset line and direct path, if this is its own segment and it has them.</param>
    public Station(string segment, ISerialLine line, PiHardware? hardware, SymptomLog symptoms)
    {
        (Segment, _line, _hardware) = (segment, new EchoWatch(line), hardware);
        _overBus = new BoardControl(new BoardPath(segment, IsDirect: false), symptoms);
        _direct = new BoardControl(new BoardPath(segment, IsDirect: true), symptoms);
        _bus = new BusPath(_line, _overBus);
        _update = new FirmwareUpdate(line);
    }

    public string Segment { get; }

    public uint ChipEpoch => _overBus.ChipEpoch;

    /// <summary>Whether the other master has been heard since then, and clearly.</summary>
    public bool HasOverheardSince(TimeSpan time) => _bus.OverheardAt > time && !_bus.OverhearsNoise;

    public double? FlashProgress => _work == _update ? _update.Progress : null;

    public BusView View => new(_bus.HasFloor, _overBus.Answered, _overBus.Image, _duty is { Direct: true });

    /// <summary>The tension at which the duty has the clutch open, if it is the feeder's.</summary>
    public double? ReleaseNewtons => _duty?.Cable?.ReleaseNewtons;

    /// <summary>The robot stands while such a request is worked on.</summary>
    public bool IsInAHurry => _duty is { Request: not null, Bridges.Count: 0 } && _result is null;

    /// <summary>Since the last tick it has been told to start, to stop, or to begin such a request.</summary>
    public bool HasNews { get; private set; }

    /// <summary>Takes a new duty, or null when this Pi is to leave the segment alone.</summary>
    public void Assign(uint epoch, Duty? duty)
    {
        HasNews |= (duty is { Bridges.Count: > 0 }) != (_duty is { Bridges.Count: > 0 });
        (_epoch, _duty) = (epoch, duty);
        var request = duty?.Request;
        if ((epoch, request?.Id ?? 0) == _requestId)
        {
            // The supervisor is still asking, so the result may have been lost.
            _isResultDue = _result is not null;
            return;
        }

        if (_work is PiCall)
        {
            // An answer may still be to come.
            _bus.LeaveFloor();
        }

        (_requestId, _result, _isResultDue) = ((epoch, request?.Id ?? 0), null, false);
        _work = request?.Examine is { ReadHeartbeat: true } ? new HeartbeatQuery(_line)
            : request?.Examine is { CallPi: true } ? new PiCall(_line)
            : request?.Examine is { } examine ? new Examination(
                _line, examine.Thorough, examine.ResetIfSilent && _hardware is not null ? PulseReset : null)
            : request?.Flash is { } flash ? _update.Take(flash)
            : null;
        _run = request is not null && _work is null ? new RequestRun(request, hasRelays: !duty!.Direct) : null;
        HasNews |= IsInAHurry;
    }

    /// <param name="piNewtons">The reading of this Pi's load cell.</param>
    public void Tick(double? piNewtons, TimeSpan now)
    {
        HasNews = false;
        if (_duty is not { Direct: true } && _direct.IsHeard)
        {
            _hardware?.Direct.Release();
            _direct.Leave();
        }

        // A chip that has seen a newer epoch belongs to another master.
        if (_duty is null or { Direct: true } || ChipEpoch > _epoch)
        {
            _bus.Yield(now);
            _line.Forget();
        }
        else if (_bus.TakeFloor(now))
        {
            UseBus(_duty, piNewtons, now);
        }

        if (_duty is { Direct: true })
        {
            DriveDirectly(_duty, piNewtons, now);
        }

        Finish(_run?.Result);
    }

    public Result? TakeDueResult()
    {
        var due = _isResultDue ? _result!.Clone() : null;
        _isResultDue = false;
        return due;
    }

    public BoardSample? Sample() => _overBus.Sample(_duty?.Cable is not null) ?? _direct.Sample(hasLoadCell: false);

    private void UseBus(Duty duty, double? piNewtons, TimeSpan now)
    {
        if (_work is null)
        {
            _bus.Drive(_epoch, duty, _run, piNewtons, now);
        }
        else if (_result is null)
        {
            _bus.StopDriving(now);
            Finish(_work.Step(now));
        }
    }

    private void DriveDirectly(Duty duty, double? piNewtons, TimeSpan now)
    {
        var command = _direct.Next(_epoch, duty, _run, piNewtons, now);
        if (_hardware is not null && _hardware.Direct.Exchange(command, out var status))
        {
            _direct.Hear(status, now);
            _direct.Judge(duty, command, _run, now);
        }
        else
        {
            _direct.Miss(now);
        }
    }

    private void Finish(Result? result)
    {
        if (result is not null && _result is null)
        {
            (result.Segment, result.Epoch, result.Request) = (Segment, _requestId.Epoch, _requestId.Id);
            (_result, _isResultDue) = (result, true);
        }
    }

    private void PulseReset()
    {
        _hardware!.HoldMcuInReset(true);
        _hardware.HoldMcuInReset(false);
    }
}
