using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sensing;
using SegmentRobot.Supervisor.Sessions;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.Reconfiguration;

/// <summary>Corrects incidents when more becomes known, and lets a Pi that has restarted rejoin.</summary>
internal sealed class Revisions(
    RobotDefinition robot, Ledger ledger, Chain chain, Contact contact, Silences silences, Repairs repairs,
    SessionClock clock)
{
    private const string Withdrawn = "withdrawn";

    /// <summary>For each Pi, the boot that was last heard when it was silent. 0 if none was in this session.</summary>
    private readonly uint[] _silentBoots = new uint[robot.Segments.Length];

    private Condition? _reviewed;

    /// <summary>The incident that has put a failed component out of service.</summary>
    public Incident? IncidentOf(Component component) =>
        ledger.Incidents.FindLast(
            each => !each.Glitch && each.State != Withdrawn && each.Component == robot.NameOf(component));

    /// <summary>The same, if that incident is provisional.</summary>
    public Incident? GuessAt(int segment, Part part) => ledger.Condition.Failed.Contains(segment, part)
        && IncidentOf(new Component(segment, part)) is { Provisional: true } guess
            ? guess
            : null;

    /// <summary>Call this only while no recovery runs.</summary>
    public void Look()
    {
        for (var segment = 0; segment < robot.Segments.Length; segment++)
        {
            var pi = new Component(segment, Part.Pi);
            silences.Listen(segment);
            if (ledger.Condition.Failed.Contains(pi) && IncidentOf(pi) is { } incident)
            {
                Review(pi, incident);
            }
        }

        if (!ReferenceEquals(_reviewed, ledger.Condition))
        {
            ClearBridges();
            ClearLoadCells();
            _reviewed = ledger.Condition;
        }
    }

    /// <summary>Lays an incident at another part's door, or confirms it at the same.</summary>
    public void Correct(Component blamed, Finding truth)
    {
        var incident = IncidentOf(blamed)!.Clone();
        var wasPresumed = incident.Presumed;
        (incident.Component, incident.Evidence) = (robot.NameOf(truth.Component), truth.Evidence);
        (incident.Presumed, incident.Provisional) = (false, truth.IsProvisional);
        if (truth.Component.Part == Part.Uplink)
        {
            // The planner treats a Pi and its uplink alike, so the plan stands.
            ledger.Condition = Swap(ledger.Condition);
            ledger.Episode = ledger.Episode is { } open ? open with { Before = Swap(open.Before) } : null;
        }
        else if (truth.Component != blamed)
        {
            repairs.Restore(blamed, instead: truth.Component);
        }

        ledger.Record(
            incident,
            wasPresumed || truth.Component == blamed
                ? IncidentText.Opening(incident)
                : $"Correction: it was {incident.Component} that failed, " +
                    $"and not {robot.NameOf(blamed)}: {truth.Evidence}.");

        Condition Swap(Condition condition) => condition.Failed.Contains(blamed)
            ? condition with { Failed = condition.Failed.Without(blamed).With(truth.Component) }
            : condition;
    }

    /// <summary>A bridge that was blamed behind frozen relays is cleared once its motor is found broken.</summary>
    private void ClearBridges()
    {
        var failed = ledger.Condition.Failed;
        var cleared =
            from bridge in failed
            where bridge.Part <= Part.Bridge3
            let incident = IncidentOf(bridge)
            where incident is { Provisional: true }
            from motor in failed
            where incident.Evidence.Contains(CircuitTest.Between(robot.NameOf(motor)), StringComparison.Ordinal)
            select (bridge, motor);
        foreach (var (bridge, motor) in cleared.ToList())
        {
            Correct(bridge, new Finding(motor, "it passes no current from another bridge either"));
        }
    }

    /// <summary>
    /// The feeder's current is one of the opinions on the tension. If its motor proves broken in the very recovery that
    /// a vote with no majority has set off, that vote shows nothing about the cells.
    /// </summary>
    private void ClearLoadCells()
    {
        var feeder = new Component(robot.FeederSegment, Part.MotorTool);
        if (!ledger.Condition.Failed.Contains(feeder) || IncidentOf(feeder) is not { } broken)
        {
            return;
        }

        foreach (var cell in ledger.Condition.Failed.Where(each => each.Part is Part.Tension0 or Part.Tension1))
        {
            if (IncidentOf(cell) is { Evidence: TensionVote.Unseconded, Moments: var moments }
                && moments.Detected <= broken.Moments.Detected && broken.Moments.Detected <= moments.RecoveryEnded)
            {
                Correct(cell, new Finding(feeder, "its current misled the vote on the tension"));
            }
        }
    }

    private void Review(Component pi, Incident incident)
    {
        var link = chain.Links[pi.Segment];
        var name = robot.NameOf(pi);
        if (!link.IsFresh)
        {
            _silentBoots[pi.Segment] = link.Boot;
            var isDue = incident.Presumed
                ? contact.SilenceOf(pi.Segment) >= Silences.BlamedAfter
                : incident.Provisional && chain.Board(pi.Segment) is not null;
            if (isDue)
            {
                Correct(pi, silences.Blame(pi.Segment));
            }
        }
        else if (incident.Presumed)
        {
            Withdraw(pi, incident, $"{name} is heard again, and is not blamed.");
        }
        else if (incident.Provisional && link.ClockSeconds > clock.ServiceSeconds - incident.Moments.FirstSymptom)
        {
            Correct(pi, new Finding(pi with { Part = Part.Uplink }, "its Pi is back, and has been running all along"));
        }
        else if (ledger.SelfRepairs.GetValueOrDefault(name) is var restarts && restarts < Repairs.MostSelfRepairs)
        {
            ledger.SelfRepairs[name] = restarts + 1;
            var count = $"{restarts + 1} of {Repairs.MostSelfRepairs}";
            if (link.Boot == _silentBoots[pi.Segment] && incident.LevelAfter == incident.LevelBefore
                && !ledger.IsHalted)
            {
                Withdraw(pi, incident, $"{name} had only stalled, and rejoins. That counts as restart {count}.");
            }
            else
            {
                repairs.Restore(pi);
                ledger.Record(EventKind.Repair, $"{name} runs again and rejoins: restart {count}.");
            }
        }
    }

    private void Withdraw(Component pi, Incident incident, string text)
    {
        var withdrawn = incident.Clone();
        (withdrawn.State, withdrawn.Presumed) = (Withdrawn, true);
        repairs.Restore(pi);
        ledger.Record(withdrawn, text);
    }
}
