using Google.Protobuf;
using SegmentRobot.Avr.Flashing;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Checking;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Reconfiguration;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sensing;
using SegmentRobot.Supervisor.Status;
using SegmentRobot.Supervisor.Upkeep;

namespace SegmentRobot.Supervisor.Sessions;

/// <summary>Where a session's decisions go. Neither call may block or call back.</summary>
internal sealed record SessionOutputs(Action<int, Command> Send, Action<JournalBatch> Write);

/// <summary>
/// The supervisor of one robot. It owns no thread, socket, file or clock: its host gives it each input with the time,
/// one at a time, through <see cref="Step"/>. So the same code runs in real time and in virtual time.
/// </summary>
internal sealed class RobotSession
{
    /// <summary>How often the host must call <see cref="Step"/> when nothing else happens.</summary>
    public static readonly TimeSpan TickPeriod = TimeSpan.FromMilliseconds(20);

    private const string Superseded = "another supervisor has taken the robot over";

    private readonly SessionOutputs _outputs;
    private readonly SessionClock _clock;
    private readonly Scheduler _scheduler;
    private readonly Chain _chain;
    private readonly Odometer _odometer;
    private readonly Dispatcher _dispatcher;
    private readonly Diagnostician _diagnostician;
    private readonly Recovery _recovery;
    private readonly Revisions _revisions;
    private readonly FirmwareRollout _rollout;
    private readonly SelfTest _selfTest;
    private readonly Caretaker _caretaker;
    private readonly Senses _senses;
    private readonly Contact _contact;
    private readonly Notices _notices;
    private readonly Observer _observer;
    private Progress _saved;

    /// <param name="wallClock">Only labels events. No decision reads it.</param>
    public RobotSession(
        RobotDefinition robot,
        RobotHistory history,
        SessionOutputs outputs,
        TimeSpan now,
        Func<DateTimeOffset> wallClock,
        PlanCheck? check = null)
    {
        (Robot, _outputs, _saved) = (robot, outputs, history.Progress);
        Ledger = new Ledger(robot, history, wallClock);
        _clock = new SessionClock(now, history.Progress.ServiceSeconds);
        _scheduler = new Scheduler(_clock);
        _chain = new Chain(robot, Ledger, _clock);
        _odometer = new Odometer(robot, Ledger, _chain, _clock, history.Progress.PositionMetres);
        _notices = new Notices(robot, Ledger, _chain);
        _contact = new Contact(robot, Ledger, _chain, _clock);
        Helm = new Helm(robot, Ledger, _odometer, _clock, history.Progress.MetresLaid);
        var requests = new Requests(_chain, Ledger, _scheduler);
        _dispatcher = new Dispatcher(robot, Ledger, _chain, requests, _odometer, _clock);

        // Finding faults.
        var suspicions = new Suspicions(Ledger);
        var glitches = new Glitches(robot, Ledger, _clock);
        var shorts = new ShortTest(Ledger, requests, _clock);
        var circuit = new CircuitTest(robot, Ledger, _chain, requests, shorts, _odometer, _scheduler);
        var bus = new BusTest(robot, Ledger, _chain, requests, glitches);
        var silences = new Silences(robot, Ledger, _chain, _contact, _clock, () => Helm.Current is not null);
        var reflash = new Reflash(robot, Ledger, _chain, requests, bus, _clock);
        _diagnostician = new Diagnostician(robot, Ledger, _chain, circuit, bus, glitches, _scheduler);
        var detection = new Detection(
            new SymptomQueue(robot, Ledger, _chain, _clock), silences, suspicions, _diagnostician, reflash);
        _senses = new Senses(
            new TensionVote(robot, Ledger, _chain, _odometer, suspicions, _clock),
            new WheelVote(robot, Ledger, _chain, suspicions),
            new DirectionWatch(robot, Ledger, _chain, suspicions),
            new Fallbacks(robot, Ledger, _chain, suspicions),
            _odometer,
            _clock);

        // Acting on them.
        var strategist = new Strategist(robot, Ledger, _chain, check ?? PlanChecker.Check);
        var incidents = new IncidentBook(robot, Ledger, _clock);
        var rigger = new Rigger(Ledger, _chain, requests, circuit, shorts);
        _recovery = new Recovery(Ledger, _chain, detection, strategist, reflash, rigger, incidents, _scheduler);
        Latches = new Latches(robot, Ledger, Helm, incidents);
        Repairs = new Repairs(robot, Ledger, _recovery, strategist, glitches, _senses, _contact);
        _revisions = new Revisions(robot, Ledger, _chain, _contact, silences, Repairs, _clock);
        _rollout = new FirmwareRollout(robot, Ledger, _chain, requests, _scheduler);
        var mustYield = () => _recovery.IsNeeded || _rollout.IsDue;
        _selfTest = new SelfTest(
            robot, Ledger, _chain, requests, circuit, suspicions, _revisions, Helm, _clock, _scheduler, mustYield);
        var rollCall = new RollCall(robot, Ledger, _chain, requests, _revisions, Helm, mustYield);
        _caretaker = new Caretaker(_recovery, _rollout, rollCall, _selfTest, _chain, _scheduler);
        var health = new HealthWatch(robot, Ledger, _chain, glitches, _senses);
        _observer = new Observer(robot, Ledger, _chain, _contact, Helm, _odometer, health, _senses, _clock);

        Ledger.Epoch++;
        Ledger.Record(
            EventKind.Start, $"Supervision of {robot.Name} begins{(history.Memory is null ? "" : " again")}.");
        _scheduler.Start(_caretaker.RunAsync);
    }

    public RobotDefinition Robot { get; }

    public Ledger Ledger { get; }

    public Helm Helm { get; }

    public Latches Latches { get; }

    public Repairs Repairs { get; }

    public double PositionMetres => _odometer.Metres;

    public bool IsReady => Obstacle is null;

    /// <summary>The last part of a self-test is still to come. The robot is ready meanwhile.</summary>
    public bool IsSoaking => _selfTest.IsSoakDue;

    public bool IsHeard => !_contact.IsDown;

    /// <summary>Why the robot could not move now even with a lease, or null if it could.</summary>
    private string? Obstacle =>
        _dispatcher.IsSuperseded ? Superseded
        : _contact.IsDown ? "no segment is heard"
        : _caretaker.Business
            ?? (_chain.FirstUnheard is { } segment ? $"waiting to hear from {Robot.Segments[segment].Name}" : null);

    public void Step(TimeSpan now) => Step(now, static _ => true);

    /// <summary>
    /// Moves the clock on, lets the input act on the session, and then sends and writes all that follows.
    /// </summary>
    public T Step<T>(TimeSpan now, Func<RobotSession, T> input)
    {
        _clock.Advance(now);
        try
        {
            return input(this);
        }
        finally
        {
            _odometer.Update();
            _contact.Look();
            if (_dispatcher.IsSuperseded)
            {
                Helm.End(Ending.Stopped, Superseded);
            }
            else
            {
                Supervise();
            }

            Save(always: false);
        }
    }

    /// <summary>Takes a well-formed message from a segment's controller. Returns false if it is not new.</summary>
    public bool Hear(int controller, IMessage message)
    {
        var isNew = _chain.Hear(controller, message);
        if (isNew && message is Telemetry telemetry)
        {
            _dispatcher.Notice(controller, telemetry);
        }

        return isNew;
    }

    /// <summary>The host is behind with its messages, so no Pi's silence until now counts against it.</summary>
    public bool ExcuseSilence()
    {
        _contact.Excuse();
        return true;
    }

    public Lease Grant(Order order, string holder)
    {
        Latches.Permit(order);
        if (_rollout.IsDue)
        {
            throw new RefusalException($"{Robot.Name} is being flashed. Wait for that to end.");
        }

        var lease = Helm.Grant(order, holder);
        if (order.Kind == OrderKind.Lay)
        {
            _selfTest.RequestFullTest();
        }

        return lease;
    }

    /// <summary>Has the robot tested as it is before a job. It stands meanwhile.</summary>
    public bool TestItself()
    {
        _selfTest.RequestFullTest();
        return true;
    }

    /// <summary>See <see cref="FirmwareRollout.Begin"/>.</summary>
    /// <exception cref="RefusalException">The robot may move, or is busy.</exception>
    public Func<(IReadOnlyList<FlashReport> Reports, bool IsOver)> Flash(
        FirmwareImage image, int? segment, string person) =>
        Helm.Current is { } lease
            ? throw new RefusalException(
                $"{Robot.Name} may be moving: {lease.Holder} holds its lease. Flash it once it stands.")
            : Obstacle is { } obstacle
                ? throw new RefusalException($"{Robot.Name} is not ready ({obstacle}). Try again in a moment.")
                : _rollout.Begin(image, segment, person);

    public Snapshot Snapshot() => _observer.Take(Obstacle, Latches.Reason);

    /// <summary>
    /// Writes events at once, and otherwise the progress: each second on the move, each minute at rest.
    /// </summary>
    public void Save(bool always)
    {
        var hasMoved = Math.Abs(_odometer.Metres - _saved.PositionMetres) > 0.001;
        if (always || Ledger.HasUnsentEvents || _clock.ServiceSeconds - _saved.ServiceSeconds >= (hasMoved ? 1 : 60))
        {
            _saved = new Progress
            {
                PositionMetres = _odometer.Metres,
                MetresLaid = Helm.MetresLaid,
                ServiceSeconds = _clock.ServiceSeconds,
            };
            _outputs.Write(Ledger.TakeBatch(_saved));
        }
    }

    private void Supervise()
    {
        _senses.Look(Helm.Motion);
        if (!_recovery.IsRunning)
        {
            _revisions.Look();
        }

        _scheduler.Run();
        _notices.Look();
        Helm.Steer(Helm.Current is null ? null : Obstacle);
        if (Ledger.Episode is null)
        {
            _diagnostician.NoteInEffect();
        }

        _dispatcher.Dispatch(Helm.Motion, _outputs.Send);
    }
}
