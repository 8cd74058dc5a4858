using System.Text.Json;
using System.Text.Json.Nodes;
using SegmentRobot.Contracts.Files;

namespace SegmentRobot.Contracts.Campaigns;

/// <summary>The JSON file that carries a campaign's figures to the models. See <c>docs/prognosis.md</c>.</summary>
internal static class CampaignFile
{
    private const string Format = "segbot-campaign";
    private const int Version = 1;
    private const int MaxBytes = 1 << 20;
    private const string SaveAgain = "Write the file with 'segbot bench campaign --save'";

    // The file gives the recovery time in two forms. Figures rounded to three digits still agree to within this.
    private const double RoundingShare = 0.01;

    private static readonly Bounds Shares = Bounds.From(0, to: 1);

    // The same range suits seconds and their rate per hour, since each end is 3600 divided by the other.
    private static readonly Bounds Recovery = Bounds.From(1e-6, to: 3.6e9);
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    public static string ToJson(CampaignSummary campaign) => new JsonObject
    {
        ["format"] = Format,
        ["version"] = Version,
        ["robot"] = campaign.Robot,
        ["runs"] = campaign.Runs,
        ["seed"] = campaign.Seed,
        ["coverage"] = campaign.Coverage.Share,
        ["coverageLower"] = campaign.Coverage.Lower,
        ["coverageUpper"] = campaign.Coverage.Upper,
        ["confidence"] = Coverage.Confidence,
        ["meanSecondsToRecover"] = campaign.MeanSecondsToRecover,
        ["recoveriesPerHour"] = campaign.RecoveriesPerHour,
    }.ToJsonString(Indented) + "\n";

    /// <exception cref="InvalidFileException">The file cannot be read or is wrong. Every problem is listed.</exception>
    public static CampaignSummary Load(string path) => Parse(TextFile.Read(path, MaxBytes), path);

    /// <param name="fileName">What messages call the file.</param>
    /// <exception cref="InvalidFileException">The text is wrong. Every problem is listed.</exception>
    public static CampaignSummary Parse(string text, string fileName)
    {
        var problems = new ProblemList(fileName);
        var file = new JsonFields(RootOf(TextFile.Normalise(text, fileName), problems), problems, SaveAgain);
        if (file.Peek("format") != Format)
        {
            throw problems.Fatal(null, $"this is no saved campaign: it has no \"format\": \"{Format}\"", SaveAgain);
        }

        if (file.WholeNumber("version", low: 1, int.MaxValue) is > Version and var newer)
        {
            throw problems.Fatal(
                null,
                $"the file is of version {newer}, and this program reads version {Version}",
                "Install a newer SegmentRobot");
        }

        var campaign = new CampaignSummary(
            file.Text("robot") ?? "",
            (int)(file.WholeNumber("runs", low: 1, int.MaxValue) ?? 0),
            file.WholeNumber("seed", long.MinValue, long.MaxValue) ?? 0,
            ReadCoverage(file, problems),
            ReadSecondsToRecover(file, problems));
        problems.ThrowIfAny();
        return campaign;
    }

    private static JsonElement RootOf(string text, ProblemList problems)
    {
        try
        {
            return JsonElement.Parse(text, Lenient);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            var line = (int?)(error as JsonException)?.LineNumber + 1;
            var cause = string.IsNullOrWhiteSpace(text) ? "the file is empty"
                : line is null ? "a key is given twice or is damaged"
                : "this is not JSON, or it is cut short";
            throw problems.Fatal(line, cause, SaveAgain, error);
        }
    }

    private static Coverage ReadCoverage(JsonFields file, ProblemList problems)
    {
        var share = file.Number("coverage", Shares);
        var (lower, upper) = (file.Number("coverageLower", Shares), file.Number("coverageUpper", Shares));
        if (lower > share || share > upper)
        {
            problems.Add(null, "'coverage' is not between 'coverageLower' and 'coverageUpper'", "Change all three");
        }

        return new Coverage(share ?? 0, lower ?? 0, upper ?? 0);
    }

    private static double? ReadSecondsToRecover(JsonFields file, ProblemList problems)
    {
        var seconds = file.Has("meanSecondsToRecover") ? file.Number("meanSecondsToRecover", Recovery) : null;
        var fromRate = file.Has("recoveriesPerHour")
            ? TimeSpan.SecondsPerHour / file.Number("recoveriesPerHour", Recovery)
            : null;
        if (fromRate / seconds is { } ratio && Math.Abs(ratio - 1) > RoundingShare)
        {
            problems.Add(
                null,
                "'recoveriesPerHour' is not 3600 divided by 'meanSecondsToRecover'",
                "Remove the one that is out of date");
        }

        return seconds ?? fromRate;
    }
}
