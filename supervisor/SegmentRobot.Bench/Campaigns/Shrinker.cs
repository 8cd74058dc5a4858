using SegmentRobot.Bench.Trials;

namespace SegmentRobot.Bench.Campaigns;

/// <summary>Cuts a flawed trial down for as long as it keeps the same flaw.</summary>
internal sealed class Shrinker(Flaw flaw, CancellationToken interrupted)
{
    public Trial Shrink(Trial trial)
    {
        // What never struck goes at once, and so does the time that was never used: most of a run to the end.
        var outcome = VirtualTrial.Run(trial, interrupted: interrupted);
        trial = Better(trial, trial with
        {
            Faults = [.. outcome.Strikes.Select(strike => strike.Plan)],
            Job = trial.Job with { LimitSeconds = Math.Min(trial.Job.LimitSeconds, Math.Ceiling(outcome.Seconds)) },
        });

        // Most of a long run's faults are disturbances, and few flaws need one.
        var defects = outcome.Strikes.Where(strike => strike.IsDefect).Select(strike => strike.Plan);
        trial = Better(trial, trial with { Faults = [.. defects] });
        for (var before = int.MaxValue; trial.Faults.Count < before;)
        {
            before = trial.Faults.Count;
            foreach (var plan in trial.Faults.Reverse().ToList())
            {
                trial = Better(trial, trial with { Faults = [.. trial.Faults.Where(other => other != plan)] });
            }
        }

        trial = Better(trial, Earlier(trial));

        // Any fault is hidden from a job that is short enough, so that flaw keeps all its time.
        return flaw.Kind is FlawKind.Hidden or FlawKind.Misidentified ? trial : Shorter(trial);
    }

    private static Trial Earlier(Trial trial)
    {
        var idle = Math.Max(0, Math.Floor(trial.Faults.Min(plan => plan.AtSeconds) ?? 0) - 2);
        return trial with
        {
            Job = trial.Job with { LimitSeconds = Math.Max(1, trial.Job.LimitSeconds - idle) },
            Faults =
            [
                .. trial.Faults.Select(
                    plan => plan.AtSeconds is { } at ? plan with { AtSeconds = Math.Round(at - idle, 2) } : plan),
            ],
        };
    }

    private Trial Shorter(Trial trial)
    {
        for (var cut = Math.Floor(trial.Job.LimitSeconds / 2); cut >= 1; cut = Math.Floor(cut / 2))
        {
            var limit = trial.Job.LimitSeconds - cut;
            trial = limit > (trial.Faults.Max(plan => plan.AtSeconds) ?? 0)
                ? Better(trial, trial with { Job = trial.Job with { LimitSeconds = limit } })
                : trial;
        }

        return trial;
    }

    private Trial Better(Trial trial, Trial smaller) =>
        Score.Of(VirtualTrial.Run(smaller, interrupted: interrupted)).Flaws
            .Any(other => other.Kind == flaw.Kind && other.Key == flaw.Key)
            ? smaller
            : trial;
}
