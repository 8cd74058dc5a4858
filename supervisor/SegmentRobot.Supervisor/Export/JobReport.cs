using System.Xml.Linq;
using Google.Protobuf.WellKnownTypes;
using static SegmentRobot.Supervisor.Charts.ReportPage;

namespace SegmentRobot.Supervisor.Export;

/// <summary>A <see cref="JobStory"/> as one page, to hand to whoever ordered the cable.</summary>
internal sealed class JobReport(JobStory story, TimeZoneInfo zone)
{
    /// <summary>A browser still opens a page of this many rows at once. <c>export events</c> has them all.</summary>
    private const int MostEvents = 2000;

    private const string Nothing = "\u2013";

    private DateTimeOffset From => TimeZoneInfo.ConvertTime(story.Series.From, zone);

    private DateTimeOffset To => TimeZoneInfo.ConvertTime(story.Series.From.AddSeconds(story.Series.Seconds), zone);

    public string Write()
    {
        var robot = story.Series.Robot;
        var title = $"Job report: {robot.Name}{(story.Jobs is [var only] ? $", job {only.Number}" : "")}";
        var end = story.Series.Actual[^1];
        var grade = end.Level == 0 ? "full quality" : end.Level == robot.MaxLevel ? "stopped" : "degraded";
        var drivers = story.Jobs.Select(job => job.Holder).Distinct().DefaultIfEmpty("nobody")
            .Select((person, index) => Tag("span", index > 0 ? ", " : "", Name(person)));
        return Page(
            title,
            Tag("h1", title),
            Tag("p.setting", $"From {From:yyyy-MM-dd HH:mm:ss} to {To:yyyy-MM-dd HH:mm:ss}, {ZoneName()}."),
            Tag("p", "Driven by ", drivers, "."),
            Figures(
                ("Cable laid", MetresOf("lay")),
                ("Backed out", MetresOf("retrieve")),
                ("Jobs done", $"{story.Jobs.Count(job => job.Outcome == "done")} of {story.Jobs.Count}"),
                ("Incidents", $"{story.Incidents.Count}"),
                ("Level at the end", $"{end.Level}, {grade}"),
                ("Pull and speed", $"{end.Pull:0%} and {end.Speed:0%}")),
            Section("Jobs", story.Jobs.Count == 0 ? Tag("p", "No job ran in this time.") : Jobs()),
            Section("Degradation", Figure(story.Series, zone)),
            Section("Incidents", story.Incidents.Count == 0 ? Tag("p", "Nothing failed in this time.") : Incidents()),
            Section("Time metrics", TimeMetrics()),
            Tag("section", Timeline()));
    }

    private static XElement Section(string heading, XElement content) => Tag("section", Tag("h2", heading), content);

    /// <summary>A name in a script that runs from right to left must not reorder the words around it.</summary>
    private static XElement Name(string person) => Tag("bdi", person);

    private static XElement Figures(params (string Name, string Value)[] figures) =>
        Tag("dl", figures.Select(figure => Tag("div", Tag("dt", figure.Name), Tag("dd", figure.Value))));

    private static string Duration(TimeSpan? time) => time switch
    {
        null => Nothing,
        { TotalSeconds: < 60 } span => $"{span.TotalSeconds:0.00} s",
        { TotalHours: < 1 } span => $"{span.Minutes} min {span.Seconds} s",
        { } span => $"{(long)span.TotalHours} h {span.Minutes} min",
    };

    private static XElement Outcome(string word, bool isGood, string detail) => Tag(
        "span",
        Tag(isGood ? "span.passed" : word is "running" or "recovering" ? "b" : "span.failed", word),
        detail.Length > 0 ? $" {detail}" : null);

    private string ZoneName() => From.Offset == TimeSpan.Zero && To.Offset == TimeSpan.Zero ? "UTC" : $"{zone.Id} time";

    private string Time(Timestamp stamp) => TimeZoneInfo.ConvertTime(stamp.ToDateTimeOffset(), zone) is var time
        && From.Date == To.Date ? $"{time:HH:mm:ss}" : $"{time:yyyy-MM-dd HH:mm:ss}";

    /// <summary>The journal has no metres for a job that runs, or that died with its supervisor.</summary>
    private string MetresOf(string kind)
    {
        var jobs = story.Jobs.Where(job => job.Kind == kind).ToList();
        var metres = $"{jobs.Sum(job => job.MetresDone):0.00} m";
        return jobs.TrueForAll(job => job.HasMetresDone) ? metres : $"at least {metres}";
    }

    private XElement Jobs() => Tag("div.wide", Table(
        ["Job", "Began", "Took", "Driver", "Order", "Metres", "Outcome"],
        story.Jobs.Select(job => Row(
            $"{job.Number}",
            Time(job.Started),
            Duration(job.Ended?.ToDateTimeOffset() - job.Started.ToDateTimeOffset()),
            Name(job.Holder),
            job.Order,
            job.HasMetresDone ? $"{job.MetresDone:0.00}" : Nothing,
            Outcome(job.Outcome, job.Outcome == "done", job.Detail)))));

    private XElement Incidents() => Tag("div.wide", Table(
        ["Time", "Component", "Class", "Procedure", "Level", "Recovery", "What was seen and done"],
        story.Incidents.Select(incident => Row(
            Time(incident.Time),
            incident.Component,
            incident.Class,
            incident.Procedure,
            $"{incident.LevelBefore} \u2192 {incident.LevelAfter}",
            incident.Moments is { HasRecoveryEnded: true } at
                ? Duration(TimeSpan.FromSeconds(at.RecoveryEnded - at.FirstSymptom))
                : Outcome(incident.State, isGood: false, ""),
            $"{(incident.Glitch ? "A glitch" : "Failed")}: {incident.Evidence}. {incident.Reason}"))));

    private XElement TimeMetrics()
    {
        var timing = story.Timing;
        return Figures(
            ("Availability", $"{timing.Availability:0.00%}"),
            ("Stable", Duration(timing.Stable)),
            ("Transitional", Duration(timing.Transitional)),
            ("Downtime", Duration(timing.Downtime)),
            ("Detection, mean", Duration(timing.MeanTimeToDetect)),
            ("Recovery, mean", Duration(timing.MeanTimeToRecover)),
            ("Recovery rate", timing.RecoveryRatePerSecond is { } rate ? $"{rate:0.##} per s" : Nothing),
            ("Recovered within 1 s",
                timing.ShareRecoveredWithin(TimeSpan.FromSeconds(1)) is { } share ? $"{share:0%}" : Nothing));
    }

    private XElement Timeline() => Fold(
        story.Events.Count > MostEvents
            ? $"The last {MostEvents:N0} of the journal's {story.Events.Count:N0} events"
            : "The journal's events",
        isOpen: false,
        Table(
            ["Time", "Kind", "What happened"],
            story.Events.TakeLast(MostEvents).Select(entry => Row(Time(entry.Time), entry.Kind, entry.Text))));
}
