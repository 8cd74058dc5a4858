namespace SegmentRobot.Benchmarks.Rows;

/// <summary>A row's figures as a Markdown table, aligned so that it reads as well at a terminal.</summary>
internal static class Report
{
    private static readonly string[] Headings = ["Figure", "Measured", "Baseline", "Target", "Verdict"];

    public static IEnumerable<string> Table(IEnumerable<Figure> figures)
    {
        string[][] lines = [Headings, .. figures.Select(Cells)];
        int[] widths = [.. Headings.Select((_, column) => lines.Max(line => line[column].Length))];
        string[] rule = [.. widths.Select(width => new string('-', width))];
        return lines.Skip(1).Prepend(rule).Prepend(Headings)
            .Select(line => $"| {string.Join(" | ", line.Zip(widths, (cell, width) => cell.PadRight(width)))} |");
    }

    private static string[] Cells(Figure figure) =>
    [
        figure.What,
        Amount(figure.Value, figure.Unit),
        figure.Baseline is { } baseline ? $"{Amount(baseline.Value, figure.Unit)}, {baseline.What}" : "",
        figure.Target is { } target
            ? $"{(target.IsCeiling ? "≤" : "≥")} {Amount(target.Limit, target.IsRatio ? "times" : figure.Unit)}"
            : "",
        (figure.Target is null ? "" : figure.IsMiss ? "miss" : "met")
            + (figure.Target is { IsRatio: true } ? $": {Amount(figure.Ratio, "times")}" : ""),
    ];

    /// <summary>To three digits or the nearest whole number, whichever is finer.</summary>
    private static string Amount(double value, string unit) =>
        (Math.Abs(value) >= 100 ? $"{value:N0} {unit}" : $"{value:G3} {unit}").TrimEnd();
}
