using System.CommandLine;
using SegmentRobot.Cli.Analyze.Output;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Reliability.Growth;
using SegmentRobot.Reliability.Growth.Csv;
using SegmentRobot.Supervisor.Backup;

namespace SegmentRobot.Cli.Analyze.Formulas;

/// <summary>Failure times from a CSV file or from a journal.</summary>
/// <param name="Reading">What was read, and how.</param>
/// <param name="Unit">Null for a file's own.</param>
internal sealed record GrowthSource(FailureHistory History, string Reading, string? Unit, IReadOnlyList<string> Notes)
{
    private const string Example = "ten-failures";
    private const double SecondsPerHour = 3600;

    private static readonly ShippedFiles Shipped = new("models/growth", ".csv");

    private static readonly Option<string> Column = new("--column")
    {
        Description = "CSV: the column of times, by its heading or its number from 1.",
        HelpName = "NAME",
    };

    private static readonly Choices<TimesAs?> Times = Choices.Of<TimesAs>("--times", "KIND", "CSV: one of {0}.");

    private static readonly Choices<DecimalMark?> Mark =
        Choices.Of<DecimalMark>("--decimal", "MARK", "CSV: one of {0}.");

    private static readonly Choices<char?> Separator = new(
        "--separator", "NAME", "CSV: one of {0}.", [',', ';', '\t', '|', ' '], separator => separator switch
        {
            ',' => "comma",
            ';' => "semicolon",
            '\t' => "tab",
            '|' => "bar",
            _ => "space",
        });

    private static readonly Option<double?> SinceLast = NumberList.Single(
        "--since-last",
        "TIME",
        "Working time since the last failure. By default 0, or what the journal says.",
        new Allowed("0, or a number from 1e-15 to 1e18", FailureHistory.IsTime));

    private static readonly Option<string> Robot = new("--robot")
    {
        Description = "Journal: the robot, if there are several.",
        HelpName = "NAME",
    };

    private static readonly Choices<string> Kinds = new(
        "--kind",
        "A,B,...",
        "Journal: count only incidents of these kinds: {0}.",
        ["hardware", "software", "algorithm", "data", "operator"],
        kind => kind);

    private static readonly Option<bool> Glitches = new("--glitches")
    {
        Description = "Journal: also count symptoms that passed by themselves.",
    };

    public static Argument<string> Path { get; } = new("SOURCE")
    {
        Description = "A CSV file of failure times, or a supervisor's data folder. The default is a shipped example.",
        DefaultValueFactory = _ => Example,
    };

    public static IEnumerable<Option> Options => [Column, Times, Mark, Separator, SinceLast, Robot, Kinds, Glitches];

    public static GrowthSource Read(Call call)
    {
        var path = call.Get(Path);
        var isJournal = Directory.Exists(path) || path.EndsWith(".db", StringComparison.OrdinalIgnoreCase);
        Option[] foreign = isJournal ? [Column, Times, Mark, Separator] : [Robot, Kinds, Glitches];
        if (Array.Find(foreign, option => call.Parsed.GetResult(option) is { Implicit: false }) is { } idle)
        {
            throw new InputException(
                $"{idle.Name} is for {(isJournal ? "a CSV file" : "a journal")}, which {path} is not. Leave it out.");
        }

        var source = isJournal ? FromJournal(call, path) : FromCsv(call, path);
        var history = source.History with { SinceLast = call.Get(SinceLast) ?? source.History.SinceLast };
        return history.Intervals.Count is < FailureHistory.FewestFailures or > FailureHistory.MostFailures
            ? throw new InputException(
                $"Failures in {source.Reading}: {history.Intervals.Count:N0}. A growth model takes from "
                + $"{FailureHistory.FewestFailures} to {FailureHistory.MostFailures:N0}.")
            : history.TotalTime > 0
                ? source with { History = history }
                : throw new InputException($"All the times are 0 in {source.Reading}. Check that it is the right one.");
    }

    private static GrowthSource FromCsv(Call call, string path)
    {
        var choices = new CsvChoices(
            call.Get(Column), Times.One(call, null), Separator.One(call, null), Mark.One(call, null));
        var text = Shipped.ReadText(path, FailureCsv.MaxBytes, FailureCsv.LegacyEncoding);
        var csv = FailureCsv.Parse(text, path, choices);
        return new GrowthSource(new FailureHistory(csv.Intervals), $"{path}, {csv.Reading}", Unit: null, csv.Notes);
    }

    private static GrowthSource FromJournal(Call call, string path)
    {
        var kinds = Kinds.Several(call);
        using var journal = StoredJournal.Open(path);
        var progress = journal.Progress();
        List<string> robots = [.. progress.Keys.Order(StringComparer.Ordinal)];
        var names = string.Join(", ", robots);

        // Each robot has a service clock of its own, so the incidents of several make no one sequence.
        var robot = (call.Get(Robot), robots) switch
        {
            (_, []) => throw new InputException($"The journal in {path} knows no robot yet. Supervise one first."),
            (null, [var only]) => only,
            (null, _) => throw new InputException($"The journal has several robots. Give --robot with one of {names}."),
            (var name, _) => robots.Find(each => each == name)
                ?? throw new InputException($"The journal has no robot {Wording.Quote(name)}. It has {names}."),
        };
        List<double> hours =
        [
            .. journal.Incidents()[robot]
                .Where(each => !each.Presumed && each.State != "withdrawn" && (!each.Glitch || call.Get(Glitches)))
                .Where(each => kinds?.Contains(each.Kind) ?? true)
                .Select(each => Math.Max(0, each.Moments?.FirstSymptom ?? 0) / SecondsPerHour)
                .Order(),
        ];
        var sinceLast = Math.Max(0, (progress[robot].ServiceSeconds / SecondsPerHour) - hours.LastOrDefault());
        return new GrowthSource(
            new FailureHistory(FailureHistory.IntervalsBetween(hours), sinceLast),
            $"{path}, the {(kinds is null ? "" : $"{string.Join(" and ", kinds)} ")}incidents of {robot}",
            "service hours",
            Notes: []);
    }
}
