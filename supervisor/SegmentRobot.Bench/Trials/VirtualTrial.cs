using SegmentRobot.Bench.Injection;
using SegmentRobot.Bench.VirtualTime;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Plant.Chips;
using SegmentRobot.Plant.Safety;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Bench.Trials;

/// <summary>Runs a trial in virtual time, on the ATmega's twin or on the real firmware. It repeats exactly.</summary>
internal static class VirtualTrial
{
    /// <summary>After the job, the robot has at most this long to finish a recovery and its self-test.</summary>
    public const double WindingUpSeconds = 8;

    /// <summary>The checks that only listen, and the search of the flash, take up to this long.</summary>
    private const double ListeningSeconds = 3.5;

    private const double TrackMetres = 0.01;

    /// <summary>No recovery takes this long, and a robot that is held ends its job sooner.</summary>
    private static readonly TimeSpan StuckAfter = TimeSpan.FromSeconds(15);

    private static readonly TimeSpan UnreachableAfter = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(10);

    /// <summary>Returns whether the fault is a defect, and not a disturbance.</summary>
    /// <exception cref="InputException">The robot has no such part, or it does not take that fault.</exception>
    public static bool Check(RobotDefinition robot, PlannedFault plan) =>
        !Upsets.Includes(robot, plan) && Injector.Find(robot, plan).Broken is not null;

    /// <exception cref="InputException">The job or a fault does not fit the robot, or these chips.</exception>
    public static TrialOutcome Run(Trial trial, ChipKind chips = ChipKind.Twin, CancellationToken interrupted = default)
    {
        Check(trial, chips);
        var rig = new VirtualRig(trial.Robot, trial.Seed, chips, Sabotage.Of(trial.Without));
        rig.Time.RunUntil(() => rig.Supervisor.Session.IsReady, TimeSpan.FromSeconds(5));
        var start = rig.Time.Now;
        var person = new TrialOperator(rig, trial.Job);
        var schedule = new FaultSchedule(rig, person, trial.Faults);
        var (heardAt, excusedAt) = (start, start);
        List<(double Seconds, double Metres)> track = [];
        Until(() => Follow() is not null, trial.Job.LimitSeconds);
        var ending = person.Ending
            ?? (rig.Time.Now - heardAt > UnreachableAfter ? TrialEnding.Unreachable
                : rig.Time.Now - excusedAt > StuckAfter && rig.Time.Now - person.BeganAt > StuckAfter
                    ? TrialEnding.Stuck
                : TrialEnding.OutOfTime);
        var detail = person.Detail;
        schedule.End();

        // A supervisor that is stalled or away comes back by itself.
        Until(() => rig.Supervisor.IsRunning && !rig.Supervisor.Host.IsStalled, double.PositiveInfinity);
        if (trial.Job.RetrievesAfterStop && ending == TrialEnding.Stopped)
        {
            Until(person.Retrieve(), trial.Job.LimitSeconds - (rig.Time.Now - start).TotalSeconds);
        }

        person.LetGo();
        if (trial.Job.EndsWithSelfTest)
        {
            rig.Supervisor.Step(session => session.TestItself());
        }

        var settledAt = rig.Time.Now + TimeSpan.FromSeconds(trial.Job.EndsWithSelfTest ? ListeningSeconds : 0.5);
        Until(
            () => rig.Time.Now >= settledAt && IsSettled(rig.Supervisor.Session)
                && !(trial.Job.EndsWithSelfTest && rig.Supervisor.Session.IsSoaking),
            WindingUpSeconds - 0.1);
        rig.Time.Run(2 * rig.Supervisor.Journal.Delay);
        return new TrialOutcome(
            rig.Supervisor.WallClockOrigin + start,
            Math.Round((rig.Time.Now - start).TotalSeconds, 3),
            Math.Round(rig.Supervisor.Session.Helm.MetresLaid, 3),
            ending,
            detail,
            rig.Status,
            [.. rig.Supervisor.Journal.Events],
            rig.Incidents,
            schedule.Strikes)
        {
            Track = track,
            Violations =
            [
                .. rig.Plant.Safety.Violations.Select(
                    each => each with { Seconds = Math.Round(each.Seconds - start.TotalSeconds, 3) }),
            ],
        };

        TrialEnding? Follow()
        {
            if (track.Count == 0 || rig.Plant.Chassis.Metres - track[^1].Metres > TrackMetres)
            {
                track.Add(((rig.Time.Now - start).TotalSeconds, rig.Plant.Chassis.Metres));
            }

            return person.Ending;
        }

        void Until(Func<bool> condition, double seconds)
        {
            for (var began = rig.Time.Now; !condition() && (rig.Time.Now - began).TotalSeconds < seconds;)
            {
                interrupted.ThrowIfCancellationRequested();
                schedule.Attend();
                person.Attend();
                rig.Time.Run(Glance);
                heardAt = rig.Supervisor is { IsRunning: true, Session.IsHeard: true } ? rig.Time.Now : heardAt;
                var isExcused = Math.Abs(rig.Plant.Chassis.MetresPerSecond) > 0.005
                    || rig.Time.Now - heardAt > UnreachableAfter;
                excusedAt = isExcused ? rig.Time.Now : excusedAt;
            }
        }
    }

    /// <exception cref="InputException">The job or a fault does not fit the robot, or these chips.</exception>
    public static void Check(Trial trial, ChipKind chips)
    {
        _ = Order.Lay(trial.Robot, trial.Job.Metres, trial.Job.MetresPerSecond);
        foreach (var plan in trial.Faults)
        {
            Check(trial.Robot, plan);
        }

        var sabotage = Sabotage.Of(trial.Without);
        if (chips != ChipKind.Twin && (sabotage.Safeguards & (Safeguards.DeadMan | Safeguards.Interlock)) != 0)
        {
            throw new InputException("The real firmware cannot run without its dead-man or interlock. Use the twin.");
        }
    }

    private static bool IsSettled(RobotSession session) =>
        session.IsReady && !session.Ledger.Incidents.Exists(each => each is { Presumed: true, State: not "withdrawn" });
}
