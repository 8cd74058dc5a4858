using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Classes;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Degradation.Planning;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.Reconfiguration;

/// <summary>Keeps one incident for each finding, and brings it up to date as the episode goes on.</summary>
internal sealed class IncidentBook(RobotDefinition robot, Ledger ledger, SessionClock clock)
{
    private const string Recovering = "recovering";
    private const string Recovered = "recovered";
    private const string Stopped = "stopped";

    private IEnumerable<Incident> Unfinished => ledger.Incidents.Where(incident => incident.State == Recovering);

    /// <summary>Records the new findings, and what the latest plan means for every open incident.</summary>
    public void Open(IEnumerable<Finding> findings, Plan? plan)
    {
        var before = ledger.Episode!.Before;

        // One whose component has been repaired meanwhile keeps the verdict that it had.
        var earlier = Unfinished
            .Where(each => each.Glitch || ledger.Condition.Failed.Contains(robot.ParseComponent(each.Component)))
            .ToList();
        var fresh = findings
            .Where(finding => !before.Failed.Contains(finding.Component))
            .OrderBy(finding => finding.IsGlitch)
            .DistinctBy(finding => finding.Component)
            .Select(Begin)
            .Where(incident => !earlier.Any(other => !other.Glitch && other.Component == incident.Component));
        var mark = ledger.Mark;
        foreach (var incident in earlier.Concat(fresh).ToList())
        {
            var judged = incident.Clone();
            Judge(judged, before, plan);
            if (judged.Id == 0 || !judged.Equals(incident))
            {
                ledger.Record(judged, judged.Id == 0 ? IncidentText.Opening(judged) : IncidentText.Revised(judged));
            }
        }

        if (plan is { Steps.IsEmpty: false } && mark == ledger.Mark)
        {
            ledger.Record(EventKind.Notice, plan.Reason);
        }
    }

    /// <summary>Ends the episode: its last plan has been verified on the robot.</summary>
    public void Close()
    {
        var hasChanged = ledger.Episode!.AfterRepair || ledger.Episode.Before != ledger.Condition;
        var isAftermath = !ledger.Episode.AfterRepair;
        var before = Quality.Of(robot, ledger.Episode.Before.Configuration);
        var unfinished = Unfinished.Select(incident => incident.Clone()).ToList();
        ledger.Episode = null;
        foreach (var incident in unfinished)
        {
            incident.State = incident.Procedure == Procedure.F.Name() ? Stopped : Recovered;
            if (incident.State == Recovered)
            {
                incident.Moments.RecoveryEnded = incident.Moments.InEffect = clock.ServiceSeconds;
            }

            ledger.Record(incident, IncidentText.Closing(incident));
        }

        if (hasChanged && unfinished.Count == 0)
        {
            var after = Quality.Of(robot, ledger.Condition.Configuration);
            var text = $"The configuration is verified: level {after.Level}.";

            // Relays have frozen elsewhere than was thought. Only an incident's event tells the robot's standing.
            if (isAftermath && !after.Equals(before) && ledger.Confirmed.FindLast(each => !each.Glitch) is { } last)
            {
                ledger.Record(last.Clone(), text);
            }
            else
            {
                ledger.Record(EventKind.Notice, text);
            }
        }
    }

    /// <summary>The downtime of an incident that stopped the robot lasts until a person resumes.</summary>
    public void EndDowntime()
    {
        foreach (var stopped in ledger.Incidents.Where(each => each is { State: Stopped, Moments.HasInEffect: false }))
        {
            var incident = stopped.Clone();
            incident.Moments.InEffect = clock.ServiceSeconds;
            ledger.Record(incident, $"The stop caused by {incident.Component} is over.");
        }
    }

    private Incident Begin(Finding finding)
    {
        var now = clock.ServiceSeconds;
        var detected = Math.Round(Math.Clamp(finding.DetectedSeconds ?? now, 0, now), 3);
        return new Incident
        {
            Component = robot.NameOf(finding.Component),
            Kind = IncidentText.KindOf(finding.Component.Part),
            State = Recovering,
            Glitch = finding.IsGlitch,
            Presumed = finding.IsPresumed,
            Provisional = finding.IsProvisional,
            Evidence = finding.Evidence,
            Moments = new IncidentMoments
            {
                FirstSymptom = Math.Round(Math.Clamp(finding.FirstSeconds ?? detected, 0, detected), 3),
                Detected = detected,
                RecoveryStarted = now,
            },
        };
    }

    /// <summary>
    /// Failures that come together share one plan and one class. A part that was doing nothing, such as a spare that
    /// turns out dead, is class A, and counts as having failed before the others.
    /// </summary>
    private void Judge(Incident incident, Condition before, Plan? plan)
    {
        var fresh = ledger.Condition.Failed.Except(before.Failed).ToList();
        var harmful = fresh.FindAll(each =>
            Defects.Assess(robot, before.Failed, before.Configuration, ComponentSet.Of(each)).Class != DefectClass.A);
        var jointly = harmful.Count > 0 ? harmful : fresh;
        if (plan is null || incident.Glitch || !jointly.Contains(robot.ParseComponent(incident.Component)))
        {
            incident.SetHarmless(Quality.Of(robot, before.Configuration));
            return;
        }

        var failedEarlier = ComponentSet.Of(ledger.Condition.Failed.Except(jointly));
        incident.SetOutcome(
            robot, Defects.Classify(robot, failedEarlier, before.Configuration, ComponentSet.Of(jointly), plan));
    }
}
