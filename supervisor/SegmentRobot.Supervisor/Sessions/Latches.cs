using SegmentRobot.Contracts.Robots;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Reconfiguration;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Sessions;

/// <summary>The stops that last until a person resumes: the emergency stop and procedure F.</summary>
internal sealed class Latches(RobotDefinition robot, Ledger ledger, Helm helm, IncidentBook incidents)
{
    /// <summary>Why the journal cannot be written, while it cannot.</summary>
    public string? JournalProblem { get; private set; }

    /// <summary>What a person can do about <see cref="JournalProblem"/>.</summary>
    public string JournalRemedy { get; set; } = "make room on its disk";

    /// <summary>Why the robot is latched, or null if it is not.</summary>
    public string? Reason =>
        JournalProblem is not null ? $"the journal cannot be written ({JournalProblem})"
        : ledger.IsEmergencyStopped ? "emergency stop"
        : ledger.IsHalted ? "procedure F"
        : null;

    private bool CanWork => Quality.Of(robot, ledger.Condition.Configuration).Level < robot.MaxLevel;

    public static string Stopped(string robot) => $"{robot} is stopped, and stays so until someone uses resume.";

    /// <exception cref="RefusalException">
    /// A latch forbids the order. After procedure F the robot may still back out.
    /// </exception>
    public void Permit(Order order)
    {
        RefuseWithoutJournal();
        if (ledger.IsEmergencyStopped)
        {
            throw new RefusalException($"{robot.Name} is latched by an emergency stop. Use resume first.");
        }

        if (ledger.IsHalted && order.Kind != OrderKind.Retrieve)
        {
            var remedy = CanWork ? "Use resume first" : "Use retrieve to back it out, then repair and resume";
            throw new RefusalException($"{robot.Name} is latched by procedure F. {remedy}.");
        }

        if (ledger.Condition.Configuration.Capacity == 0)
        {
            throw new RefusalException($"{robot.Name} has no drive left. It has to be pulled out by its cable.");
        }
    }

    public string Stop(string person)
    {
        ledger.IsEmergencyStopped = true;
        ledger.Record(EventKind.Stop, $"Emergency stop by {person}.");
        helm.End(Ending.Stopped, $"emergency stop by {person}");
        return Stopped(robot.Name);
    }

    /// <exception cref="RefusalException">The robot is at level d.</exception>
    public string Resume(string person)
    {
        RefuseWithoutJournal();
        if (!CanWork)
        {
            // Otherwise an emergency stop at level d would rule out retrieve for good.
            var lifted = ledger.IsEmergencyStopped ? " The emergency stop is lifted." : "";
            if (ledger.IsEmergencyStopped)
            {
                ledger.IsEmergencyStopped = false;
                ledger.Record(EventKind.Resume, $"{person} lifts the emergency stop. Procedure F still holds.");
            }

            throw new RefusalException(
                $"{robot.Name} cannot work at level {robot.MaxLevel}.{lifted} " +
                "Use retrieve to back it out, and repair to record what was mended.");
        }

        if (Reason is null)
        {
            return $"{robot.Name} was not latched.";
        }

        (ledger.IsEmergencyStopped, ledger.IsHalted) = (false, false);
        ledger.Record(EventKind.Resume, $"{person} resumes. The robot waits for a command.");
        incidents.EndDowntime();
        return $"{robot.Name} is released, and waits for a command.";
    }

    /// <summary>
    /// A robot whose decisions cannot be recorded must not go on. Null says that the journal works again.
    /// </summary>
    public void SetJournalProblem(string? problem)
    {
        if (problem is not null && JournalProblem is null)
        {
            ledger.IsEmergencyStopped = true;
            ledger.Record(EventKind.Stop, $"Emergency stop: the journal could not be written ({problem}).");
            helm.End(Ending.Stopped, $"the journal cannot be written ({problem}); {JournalRemedy}, then resume");
        }

        JournalProblem = problem;
    }

    private void RefuseWithoutJournal()
    {
        if (JournalProblem is not null)
        {
            throw new RefusalException(
                $"{robot.Name} is stopped: {Reason}. " +
                $"{char.ToUpperInvariant(JournalRemedy[0])}{JournalRemedy[1..]}, then resume.");
        }
    }
}
