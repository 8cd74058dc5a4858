using System.Diagnostics;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Ownership;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.Hosting;

/// <summary>
/// Runs one robot's session in real time, for any thread that has an input for it. It closes for good when it is told
/// to, when its session throws, or when its tenure is no longer held.
/// </summary>
internal sealed class RobotHost
{
    private readonly Lock _gate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly RobotSession _session;
    private readonly JournalWriter _journal;
    private readonly PayloadEncoding[] _encodings;
    private readonly List<(long Mark, TaskCompletionSource Done)> _waiting = [];
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _settled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile string? _closedBecause;
    private long _steppedAt;

    public RobotHost(RobotDefinition robot, RobotHistory history, JournalWriter journal, Publisher publish)
    {
        (Robot, _journal) = (robot, journal);
        _encodings = new PayloadEncoding[robot.Segments.Length];
        _session = new RobotSession(robot, history, new(Send, Write), _clock.Elapsed, () => DateTimeOffset.UtcNow);
        _session.Latches.JournalRemedy = journal.Remedy;

        // Asked after the command has its echo, so that one which is held up from here on arrives too old to count.
        void Send(int segment, Command command)
        {
            if (Tenure is not { IsHeld: false })
            {
                publish(
                    new Topic(robot.Name, robot.Segments[segment].Name, Subject.Command), command, _encodings[segment]);
            }
        }

        void Write(JournalBatch batch) =>
            journal.Write(Tenure?.Sign(batch) ?? batch, problem => Written(batch, problem));
    }

    /// <summary>The journal has new events of this robot. A handler must not wait.</summary>
    public event Action? Journalled;

    /// <summary>New telemetry, and its segment. A handler runs on the control path, and must not wait.</summary>
    public event Action<RobotHost, int, Telemetry>? Heard;

    public RobotDefinition Robot { get; }

    public IReadOnlyList<ICompanion> Companions { private get; init; } = [];

    /// <summary>Null unless the robot belongs to a fleet of supervisors.</summary>
    public Tenure? Tenure { get; init; }

    public bool IsClosed => _closedBecause is not null;

    public Task Closed => _closed.Task;

    /// <summary>Ends once it is closed, and the journal has taken or refused all that it decided.</summary>
    public Task Settled => _settled.Task;

    /// <summary>What the session threw, if that is why it is closed.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>The robot's whole status now, as every view shows it. The caller owns the copy.</summary>
    /// <exception cref="RefusalException">The host is closed.</exception>
    public RobotStatus Status() => Describe(Step(session => session.Snapshot()));

    public RobotStatus Describe(Snapshot snapshot)
    {
        var status = snapshot.Describe();
        status.Owner = Tenure?.Owner.Clone();
        foreach (var companion in Companions)
        {
            companion.AddTo(status, snapshot);
        }

        return status;
    }

    /// <summary>Records an event, unless the host is closed, and does not wait for the journal.</summary>
    public void Record(EventKind kind, string text) => Offer(session =>
    {
        session.Ledger.Record(kind, text);
        return true;
    });

    /// <summary>The emergency stop. It acts at once, and the task waits for the journal.</summary>
    public Task<string> StopAsync(string person) => StepAndWriteAsync(session => session.Latches.Stop(person));

    /// <summary>Records an event, and waits until it is in the journal.</summary>
    /// <exception cref="RefusalException">The journal cannot be written. The event is kept until it can.</exception>
    public Task RecordAsync(EventKind kind, string text) => StepAndWriteAsync(session =>
    {
        session.Ledger.Record(kind, text);
        return true;
    });

    /// <exception cref="RefusalException">The host is closed, or closes because the session has failed.</exception>
    public T Step<T>(Func<RobotSession, T> input)
    {
        lock (_gate)
        {
            try
            {
                return IsOpen() ? _session.Step(_clock.Elapsed, input) : throw Refusal();
            }
            catch (Exception error) when (error is not (InputException or RefusalException))
            {
                Fail(error);
                throw Refusal();
            }
        }
    }

    /// <summary>Reads the session as its last step left it, which costs less than a step.</summary>
    public T Look<T>(Func<RobotSession, T> read)
    {
        lock (_gate)
        {
            return read(_session);
        }
    }

    public void Tick() => Offer(static _ => true);

    /// <inheritdoc cref="RobotSession.ExcuseSilence"/>
    public void ExcuseSilence() => Look(static session => session.ExcuseSilence());

    /// <summary>How long ago a message or a tick last moved its session on.</summary>
    public TimeSpan UnsteppedFor(long timestamp) => Stopwatch.GetElapsedTime(_steppedAt, timestamp);

    /// <summary>Like <see cref="Step"/>, and then waits until what it changed is in the journal.</summary>
    /// <exception cref="RefusalException">The journal cannot be written.</exception>
    public async Task<T> StepAndWriteAsync<T>(Func<RobotSession, T> input)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var answer = Step(session =>
        {
            var result = input(session);
            _waiting.Add((session.Ledger.Mark, done));
            Wake(session.Latches.JournalProblem);
            return result;
        });
        await done.Task;
        return answer;
    }

    /// <summary>The incidents, once they are in the journal; or at once, if the journal cannot be written.</summary>
    public async Task<IReadOnlyList<Incident>> IncidentsAsync()
    {
        try
        {
            return await StepAndWriteAsync(session => session.Ledger.Confirmed);
        }
        catch (RefusalException)
        {
            return Look(session => session.Ledger.Confirmed);
        }
    }

    /// <summary>A controller is answered in the encoding that it speaks.</summary>
    public bool Hear(int segment, Google.Protobuf.IMessage message, PayloadEncoding encoding)
    {
        var isTaken = Offer(session =>
        {
            var isNew = session.Hear(segment, message);
            if (isNew && message is Telemetry telemetry)
            {
                _encodings[segment] = encoding;
                Heard?.Invoke(this, segment, telemetry);
            }

            return isNew;
        });

        // A self-test that a symptom interrupts gives way only with the next step, which must not wait for a tick.
        if (isTaken && message is Symptoms)
        {
            Tick();
        }

        return isTaken;
    }

    /// <summary>Ends any job, tells the segments to stand, and saves the progress.</summary>
    /// <param name="onlyAtRest">Leaves a robot alone that is leased, reconfiguring or being flashed.</param>
    /// <returns>Whether it is closed now.</returns>
    public bool Close(string reason = "the supervisor is shutting down", bool onlyAtRest = false)
    {
        lock (_gate)
        {
            if (IsClosed || (onlyAtRest && !IsAtRest()))
            {
                return IsClosed;
            }

            try
            {
                _session.Step(_clock.Elapsed, session =>
                {
                    session.Helm.End(Driving.Ending.Stopped, reason);
                    session.Save(always: true);
                    return true;
                });
                Shut(reason);
            }
            catch (Exception error)
            {
                Fail(error);
            }

            return true;
        }
    }

    /// <summary>A step for a caller that serves many robots: whatever goes wrong costs only this one.</summary>
    private bool Offer(Func<RobotSession, bool> input)
    {
        lock (_gate)
        {
            try
            {
                _steppedAt = Stopwatch.GetTimestamp();
                return IsOpen() && _session.Step(_clock.Elapsed, input);
            }
            catch (Exception error)
            {
                Fail(error);
                return false;
            }
        }
    }

    private bool IsAtRest() =>
        _session is { Helm.Current: null, Ledger.Episode: null } and ({ IsReady: true } or { IsHeard: false });

    private bool IsOpen() =>
        !IsClosed && !(Tenure is { IsHeld: false } && Close("this supervisor's lease on it has run out"));

    private RefusalException Refusal() => new($"{Robot.Name} stands: {_closedBecause}. Try again in a moment.");

    // Nothing more is sent, so the segments stop by their own leases.
    private void Fail(Exception error)
    {
        Failure = error;
        Shut("its session has failed");
    }

    private void Shut(string reason)
    {
        _closedBecause = reason;
        _closed.SetResult();
        _ = SettleAsync(_journal.FlushAsync());
    }

    private async Task SettleAsync(Task flushed)
    {
        await flushed;
        lock (_gate)
        {
            _waiting.RemoveAll(waiter => waiter.Done.TrySetException(Refusal()));
        }

        _settled.SetResult();
    }

    private void Written(JournalBatch batch, string? problem)
    {
        lock (_gate)
        {
            _session.Ledger.Confirm(problem is null ? batch.Mark : 0);
            Offer(session =>
            {
                session.Latches.SetJournalProblem(problem);
                return true;
            });
            Wake(problem);
        }

        if (problem is null && batch.Events.Count > 0)
        {
            Journalled?.Invoke();
        }
    }

    private void Wake(string? problem) => _waiting.RemoveAll(waiter =>
        _session.Ledger.IsWritten(waiter.Mark) ? waiter.Done.TrySetResult()
        : problem is not null && waiter.Done.TrySetException(IsClosed ? Refusal() : new RefusalException(
            $"{Robot.Name} is stopped, but the journal cannot be written ({problem}); {_journal.Remedy}.")));
}
