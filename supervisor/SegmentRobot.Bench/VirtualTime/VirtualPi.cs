using Google.Protobuf;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller;
using SegmentRobot.Controller.Injection;

namespace SegmentRobot.Bench.VirtualTime;

/// <summary>Hosts one segment's controller in virtual time, for as long as its simulated Pi runs.</summary>
internal sealed class VirtualPi
{
    private readonly SimulatedPi _pi;
    private readonly Timeline _time;
    private readonly Action<IMessage> _publish;
    private readonly IReadOnlySet<Symptom.Types.Kind> _blindTo;
    private readonly Queue<Command> _inbox = new();
    private readonly Cadence _cadence = new();
    private BenchLoop? _loop;
    private bool _isTicking;
    private TimeSpan _startedAt;
    private uint _starts;
    private bool _wasRunning = true;

    /// <param name="blindTo">The symptoms whose detectors are taken out.</param>
    public VirtualPi(SimulatedPi pi, Timeline time, IReadOnlySet<Symptom.Types.Kind> blindTo, Action<IMessage> publish)
    {
        (_pi, _time, _blindTo, _publish) = (pi, time, blindTo, publish);
        Host = new VirtualHost(time);
        StartController();

        // No two Pis tick together.
        _cadence.Start(time.Now + TimeSpan.FromMilliseconds(1 + (7 * pi.Segment % 20)));
        AwaitTick();
    }

    /// <summary>The controller reports its injection points, as it does while its bench jumper is set.</summary>
    public event Action<PointsReport>? PointsReported;

    public VirtualHost Host { get; }

    private TimeSpan Uptime => _time.Now - _startedAt;

    public void StartController()
    {
        _startedAt = _time.Now;
        _loop = new BenchLoop(boot: (uint)(1000 * _pi.Segment) + ++_starts, _pi.Ports(), Publish);
        _loop.Loop.Symptoms.Ignored = _blindTo;
    }

    /// <summary>The process ends with no chance to tidy up.</summary>
    public void KillController() => _loop = null;

    /// <summary>Returns whether the command has reached the Pi.</summary>
    public bool Accept(Command command)
    {
        if (_pi.HasUplink)
        {
            _inbox.Enqueue(command);
            ReadInbox();
        }

        return _pi.HasUplink;
    }

    /// <summary>An order only waits for the next tick, so it may arrive during this one.</summary>
    public void Order(InjectOrder order) => _loop?.Accept(_pi.HasUplink ? order : null, Uptime);

    private void AwaitTick() => _time.After(_cadence.Due > _time.Now ? _cadence.Due - _time.Now : default, Tick);

    private void Tick()
    {
        // A tick that was brought forward leaves its first appointment behind.
        if (_isTicking || _time.Now < _cadence.Due)
        {
            return;
        }

        if (_pi.IsRunning() != _wasRunning)
        {
            _wasRunning = !_wasRunning;
            (_wasRunning ? StartController : (Action)KillController)();
        }

        // Time passes, and commands arrive, while a tick waits for an emulated chip.
        _cadence.BeginTick(_time.Now);
        _isTicking = true;
        var period = (Host.IsStalled ? null : _loop?.Tick(Uptime)) ?? ControlLoop.Period;
        _isTicking = false;
        _cadence.EndTick(period, _time.Now);
        AwaitTick();
        ReadInbox();
    }

    private void ReadInbox()
    {
        while (!_isTicking && _inbox.TryDequeue(out var command))
        {
            _loop?.Accept(command, Uptime);
            if (_loop is { HasNews: true })
            {
                _cadence.Hasten(_time.Now);
                AwaitTick();
            }
        }
    }

    private void Publish(Contracts.Mqtt.Subject subject, IMessage message)
    {
        if (_pi.HasUplink && message is PointsReport report)
        {
            PointsReported?.Invoke(report);
        }
        else if (_pi.HasUplink)
        {
            _publish(message);
        }
    }
}
