using System.Globalization;
using System.Xml.Linq;
using SegmentRobot.Bench.Scenarios;
using SegmentRobot.Supervisor.Charts;
using static SegmentRobot.Supervisor.Charts.ReportPage;

namespace SegmentRobot.Bench.Reports;

internal static class HtmlReport
{
    public static string Write(BenchReport report)
    {
        var started = report.Started.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        return Page(
            $"Bench report: {report.Summary}",
            Tag("h1", "Bench report"),
            Tag("p.summary", Badge(report.Passed), $" {report.Summary}"),
            Tag("p", $"{report.Target} Started {started} UTC."),
            report.Verdicts.Count + report.NotRun.Count > 1 ? Overview(report) : null,
            report.Verdicts.Select((verdict, index) => Section(report, verdict, index)));
    }

    private static XElement Overview(BenchReport report) => Table(
        ["Result", "Scenario", "What it shows, or what differed"],
        [
            .. report.Verdicts.Select((verdict, index) => Row(
                Badge(verdict.Passed),
                Tag("a", new XAttribute("href", $"#scenario-{index + 1}"), verdict.Scenario.Name),
                verdict.Misses.FirstOrDefault()?.ToString() ?? verdict.Scenario.Title)),
            .. report.NotRun.Select(scenario => Row(Tag("span.failed", "Not run"), scenario.Name, scenario.Title)),
        ]);

    private static XElement Section(BenchReport report, Verdict verdict, int index)
    {
        var (scenario, outcome) = (verdict.Scenario, verdict.Outcome);

        // A connected robot is built like the scenario's, and may have another name.
        var robot = scenario.Trial.Robot with { Name = outcome.Status.Name };
        var series = DegradationSeries.Of(
            robot, outcome.Events, outcome.Start, outcome.Start.AddSeconds(outcome.Seconds));
        var misses = verdict.Misses.ToList();
        var held = verdict.Checks.Where(check => check.Passed).ToList();
        return Tag(
            "section",
            new XAttribute("id", $"scenario-{index + 1}"),
            Tag("h2", Badge(verdict.Passed), $" {scenario.Heading}"),
            scenario.About.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(words => Tag("p.about", words)),
            Tag("p.setting", $"{report.Setting(verdict)}."),
            misses.Count > 0 ? Fold($"{Words.Count(misses.Count, "check")} missed", true, Checks(misses)) : null,
            Figure(series),
            Fold($"{Words.Count(held.Count, "check")} passed", report.Verdicts.Count == 1, Checks(held)),
            Fold("Timeline", report.Verdicts.Count == 1 || !verdict.Passed, Timeline(verdict)));
    }

    private static XElement Checks(IEnumerable<Check> checks) => Table(
        ["Check", "Expected", "Found"],
        checks.Select(check => Row(check.Subject, check.Expected, check.Passed ? check.Found : Tag("b", check.Found))));

    private static XElement Timeline(Verdict verdict) => Table(
        ["Seconds", "Source", "What happened"],
        Happening.Of(verdict.Outcome).Select(each => Row(
            $"{each.Seconds:0.00}", each.Source, each.Source == Happening.Bench ? Tag("b", each.Text) : each.Text)));

    private static XElement Badge(bool passed) => passed ? Tag("span.passed", "Passed") : Tag("span.failed", "Failed");
}
