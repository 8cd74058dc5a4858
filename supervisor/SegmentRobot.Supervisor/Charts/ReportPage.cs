using System.Xml.Linq;

namespace SegmentRobot.Supervisor.Charts;

/// <summary>
/// The parts of a report: one page that needs nothing else, with no script, no font and no picture. It is built as a
/// tree and never from strings, so whatever a person wrote stays text.
/// </summary>
internal static class ReportPage
{
    private const string NoRequests = "default-src 'none'; style-src 'unsafe-inline'";

    public static string Page(string title, params object?[] content)
    {
        var head = Tag(
            "head",
            Meta(("charset", "utf-8")),
            Meta(("http-equiv", "Content-Security-Policy"), ("content", NoRequests)),
            Meta(("name", "viewport"), ("content", "width=device-width, initial-scale=1")),
            Tag("title", title),
            Tag("style", ReportStyle.Sheet));
        var page = Tag("html", new XAttribute("lang", "en"), head, Tag("body", Tag("main", content)));
        return $"<!DOCTYPE html>\n{page.ToString(SaveOptions.DisableFormatting)}\n";
    }

    /// <param name="zone">See <see cref="DegradationDiagram.Svg"/>.</param>
    public static XElement Figure(DegradationSeries series, TimeZoneInfo? zone = null) => Tag(
        "figure",
        ReportStyle.DiagramWidths.Select(width =>
            Tag($"div.w{width}", XElement.Parse(DegradationDiagram.Svg(series, width, zone)))));

    public static XElement Fold(string summary, bool isOpen, params object?[] content) =>
        Tag("details", isOpen ? new XAttribute("open", "") : null, Tag("summary", summary), content);

    public static XElement Table(string[] headings, IEnumerable<XElement> rows) =>
        Tag("table", Tag("thead", Tag("tr", headings.Select(heading => Tag("th", heading)))), Tag("tbody", rows));

    public static XElement Row(params object[] cells) => Tag("tr", cells.Select(cell => Tag("td", cell)));

    /// <param name="selector">A tag, with or without a class: <c>p.summary</c>.</param>
    public static XElement Tag(string selector, params object?[] content) => new(
        selector.Split('.')[0],
        selector.Split('.') is [_, var className] ? new XAttribute("class", className) : null,
        "", // Without it, an empty element would close itself, which HTML does not understand.
        content.Select(each => each is string text ? Markup.Clean(text) : each));

    private static XElement Meta(params (string Name, string Value)[] attributes) =>
        new("meta", attributes.Select(each => new XAttribute(each.Name, each.Value)));
}
