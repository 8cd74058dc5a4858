using System.Collections.Immutable;
using Google.Protobuf.WellKnownTypes;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;

namespace SegmentRobot.Supervisor.Records;

internal enum EventKind
{
    Start,
    Job,
    Incident,
    Stop,
    Resume,
    Repair,
    Flash,
    Notice,
    Injection,
    Alarm,
    Warning,
}

/// <summary>A reconfiguration that is under way, from the first plan until the last is verified.</summary>
internal sealed record Episode(Condition Before, bool AfterRepair);

/// <summary>What the journal has of one robot.</summary>
internal sealed record RobotHistory(RobotMemory? Memory, Progress Progress, IReadOnlyList<Incident> Incidents)
{
    public static RobotHistory None { get; } = new(null, new Progress(), []);
}

/// <summary>What is to be written in one transaction. With no events, it only saves the progress.</summary>
/// <param name="Mark">Give this to <see cref="Ledger.Confirm"/> once the batch is on the disk.</param>
internal sealed record JournalBatch(
    string Robot, long Mark, IReadOnlyList<Event> Events, RobotMemory? Memory, Progress Progress)
{
    /// <summary>In a fleet, the ownership that it was decided under.</summary>
    public Ownership.Tenure? Tenure { get; init; }

    /// <summary>Counts the tenure's batches from 1, so that one which is offered again is written once.</summary>
    public long Serial { get; init; }
}

/// <summary>
/// All that must outlive the supervisor about one robot. Whoever changes it records an event, which takes the new
/// state to the journal, and waits for <see cref="IsWritten"/> before acting on it.
/// </summary>
internal sealed class Ledger
{
    private readonly RobotDefinition _robot;
    private readonly Func<DateTimeOffset> _wallClock;
    private readonly List<Event> _unsent = [];
    private ImmutableList<Incident>? _confirmed;
    private long _written;

    public Ledger(RobotDefinition robot, RobotHistory history, Func<DateTimeOffset> wallClock)
    {
        (_robot, _wallClock) = (robot, wallClock);
        var memory = history.Memory ?? new RobotMemory();
        Condition = memory.Condition is null ? Condition.Healthy(robot) : Condition.Restore(robot, memory.Condition);
        Episode = memory.Episode is { } open
            ? new Episode(Condition.Restore(robot, open.Before), open.AfterRepair)
            : null;
        (Epoch, IsEmergencyStopped, IsHalted) = (memory.Epoch, memory.EmergencyStopped, memory.Halted);
        Handled = memory.Handled.ToDictionary();
        SelfRepairs = memory.SelfRepairs.ToDictionary();
        Incidents = [.. history.Incidents.Select(SharedWords.In)];
    }

    public uint Epoch { get; set; }

    public Condition Condition { get; set; }

    public Episode? Episode { get; set; }

    public bool IsEmergencyStopped { get; set; }

    /// <summary>Procedure F has latched.</summary>
    public bool IsHalted { get; set; }

    /// <summary>The last symptom dealt with, by the name of the controller's segment.</summary>
    public Dictionary<string, SymptomMark> Handled { get; }

    /// <summary>How often a reflash or a restart has counted as a repair, by the name of the component.</summary>
    public Dictionary<string, uint> SelfRepairs { get; }

    /// <summary>Oldest first. An incident is replaced and never changed, so other threads may read these.</summary>
    public ImmutableList<Incident> Incidents { get; private set; }

    /// <summary>The incidents that blame a component: all but those that are, or were, only presumed.</summary>
    public ImmutableList<Incident> Confirmed => _confirmed ??= Incidents.RemoveAll(each => each.Presumed);

    /// <summary>Counts the events recorded so far.</summary>
    public long Mark { get; private set; }

    public bool HasUnsentEvents => _unsent.Count > 0;

    public bool IsWritten(long mark) => _written >= mark;

    public void Confirm(long mark) => _written = Math.Max(_written, mark);

    public void Record(EventKind kind, string text) => Record(kind, text, incident: null);

    /// <summary>Records a new incident, which has no id yet, or the next state of an earlier one.</summary>
    public void Record(Incident incident, string text)
    {
        SharedWords.In(incident);
        if (incident.Id == 0)
        {
            (incident.Id, incident.Robot) = ((uint)Incidents.Count + 1, _robot.Name);
            incident.Time = Timestamp.FromDateTimeOffset(_wallClock());
            Incidents = Incidents.Add(incident);
        }
        else
        {
            Incidents = Incidents.SetItem((int)incident.Id - 1, incident);
        }

        _confirmed = null;
        Record(EventKind.Incident, text, incident);
    }

    public void Record(Alarm alarm, string text)
    {
        Record(EventKind.Alarm, text);
        _unsent[^1].Alarm = alarm;
    }

    public JournalBatch TakeBatch(Progress progress)
    {
        var batch = new JournalBatch(_robot.Name, Mark, [.. _unsent], HasUnsentEvents ? Memory() : null, progress);
        _unsent.Clear();
        return batch;
    }

    private void Record(EventKind kind, string text, Incident? incident)
    {
        Mark++;
        _unsent.Add(new Event
        {
            Time = Timestamp.FromDateTimeOffset(_wallClock()),
            Robot = _robot.Name,
            Kind = kind.ToString().ToLowerInvariant(),
            Text = text,
            Incident = incident,
            Standing = kind is EventKind.Incident or EventKind.Repair ? Standing() : null,
        });
    }

    private Standing Standing() => new()
    {
        Level = (uint)Quality.Of(_robot, Condition.Configuration).Level,
        Pull = Condition.Configuration.Pull,
        Speed = Condition.Configuration.Speed,
        Failed = { Condition.Failed.Select(_robot.NameOf) },
    };

    private RobotMemory Memory() => new()
    {
        Epoch = Epoch,
        Condition = Condition.Store(_robot),
        EmergencyStopped = IsEmergencyStopped,
        Halted = IsHalted,
        Handled = { Handled },
        SelfRepairs = { SelfRepairs },
        Episode = Episode is null
            ? null
            : new StoredEpisode { Before = Episode.Before.Store(_robot), AfterRepair = Episode.AfterRepair },
    };
}
