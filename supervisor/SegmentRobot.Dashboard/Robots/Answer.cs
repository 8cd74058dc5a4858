using SegmentRobot.Contracts.V1;
using SegmentRobot.Dashboard.Shell;

namespace SegmentRobot.Dashboard.Robots;

/// <summary>The answer to one of the operator's four questions: a word or two, and a sentence.</summary>
internal sealed record Answer(string Headline, string Detail, Tone Tone = Tone.Normal)
{
    /// <summary>Is it moving?</summary>
    public static Answer Motion(RobotStatus status)
    {
        var why = Words.Sentence(status.Detail);
        var lease = status.Job is { } job ? $"{job.Holder} holds the lease, to {Words.Job(job)}." : "";
        var next = status.Level == status.MaxLevel
            ? "It cannot resume without a repair."
            : "It stays so until someone resumes.";
        return status.State switch
        {
            "stale" => new("Not supervised", $"{why} A robot that nobody commands stands.", Tone.Old),
            "latched" => new("Stopped", $"{why} {next}", Tone.Danger),
            _ when Silence.IsTotal(status) => new("No contact", $"A robot that is not heard stands. {lease}", Tone.Old),
            "moving" => new(status.MetresPerSecond < -0.005 ? "Moving back" : "Moving", lease),
            "paused" => new("Paused", $"{why} {lease}", Tone.Changed),
            _ => new("Standing", why.Length > 0 ? why : "Ready. Nobody holds the lease."),
        };
    }

    /// <summary>What broke? The latest comes first.</summary>
    public static Answer Damage(RobotStatus status, IReadOnlyList<Incident> incidents)
    {
        var latest = Latest(status, incidents);
        List<string> failed = [.. Named(status, "failed").OrderBy(id => id != latest?.Component)];
        if (failed.Count > 0)
        {
            var detail = failed.Count > 1 ? $"Also {Words.Few(failed[1..])}." : Words.Sentence(latest?.Evidence ?? "");
            return new(failed[0], detail, status.Level == status.MaxLevel ? Tone.Danger : Tone.Warning);
        }

        return Silence.Of(status) is { Tone: Tone.Old } old ? new("Not known", $"{old.Headline}.", Tone.Old)
            : Named(status, "suspect") is { Count: > 0 } suspects
                ? new("Nothing yet", $"Suspect: {Words.Few(suspects)}.", Tone.Warning)
            : new("Nothing", $"All {status.Components.Count} components are in service.");
    }

    /// <summary>What did it do about it?</summary>
    public static Answer Response(RobotStatus status, IReadOnlyList<Incident> incidents)
    {
        if ((Latest(status, incidents) ?? incidents.LastOrDefault(each => !each.Glitch)) is not { } latest)
        {
            return Silence.Of(status) is { Tone: Tone.Old }
                ? new("Nothing yet", "It is finding out what the silence means.")
                : new("Nothing needed", "It is routed as it was built.");
        }

        if (latest.State == "recovering")
        {
            return new("Reconfiguring", latest.Reason, Tone.Changed);
        }

        // "In full" speaks of the last failure alone.
        var earlier = status.Level > 0 ? $" Earlier faults keep it at level {status.Level}." : "";
        return !Named(status, "failed").Contains(latest.Component)
            ? new("Back in service", $"{latest.Component} had failed, and works again.")
            : latest.Procedure switch
            {
                "D" => new("Recovered in full", latest.Reason + earlier, Tone.Changed),
                "E1" => new("Kept its pull", latest.Reason, Tone.Changed),
                "E2" => new("Kept its speed", latest.Reason, Tone.Changed),
                "E3" => new("Shared the loss", latest.Reason, Tone.Changed),
                "F" => new("Stopped safely", latest.Reason, Tone.Danger),
                _ => new("Nothing needed", latest.Reason + earlier),
            };
    }

    /// <summary>Can it finish?</summary>
    public static Answer Prospect(RobotStatus status)
    {
        if (status.Level == status.MaxLevel)
        {
            return new("No", "It cannot work. Retrieve it, and repair what has failed.", Tone.Danger);
        }

        // The prognosis takes whatever has not failed for sound, which cannot be said of a silent segment.
        if (Silence.Of(status) is { Tone: Tone.Old } old)
        {
            return new("Not known", $"{old.Headline}.", Tone.Old);
        }

        if (status.Prognosis is not { State: not "pending" } prognosis)
        {
            return new("It can work", "Its chances are being worked out.");
        }

        // The word goes by the lower bound, and so never promises more than is known.
        var detail = $"{prognosis.Summary} {prognosis.Warning}".Trim();
        var tone = prognosis.Warning.Length > 0 ? Tone.Warning : Tone.Normal;
        return (prognosis.Job ?? prognosis.Survival) switch
        {
            null => new("It can work", detail, tone),
            { Lower: >= 0.99 } => new(tone == Tone.Normal ? "Yes" : "Yes, more at risk", detail, tone),
            { Lower: >= 0.9 } => new("Probably", detail, tone),
            { Upper: >= 0.5 } => new("In doubt", detail, Tone.Warning),
            _ => new("Unlikely", detail, Tone.Danger),
        };
    }

    private static List<string> Named(RobotStatus status, string health) =>
        [.. status.Components.Where(each => each.Health == health).Select(each => each.Id)];

    /// <summary>The last incident that still matters: it is being dealt with, or its component is still out.</summary>
    private static Incident? Latest(RobotStatus status, IReadOnlyList<Incident> incidents)
    {
        var failed = Named(status, "failed");
        return incidents.LastOrDefault(each =>
            each.State == "recovering" || (!each.Glitch && failed.Contains(each.Component)));
    }
}
