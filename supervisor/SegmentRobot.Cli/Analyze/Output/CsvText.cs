using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace SegmentRobot.Cli.Analyze.Output;

/// <summary>A table as RFC 4180 has it, with numbers that read back exactly.</summary>
internal static partial class CsvText
{
    /// <summary>What begins a formula, in ASCII and in the full-width forms of East Asian scripts.</summary>
    private const string Sign = @"[=+\-@\uFF1D\uFF0B\uFF0D\uFF20]";

    /// <summary>
    /// Where a spreadsheet would find a formula: at the start of a text, and where one that is set to semicolons or
    /// tabs would begin a cell inside it.
    /// </summary>
    [GeneratedRegex($"""^(?=\s*{Sign})|(?<=[;\t\r\n])(?=[ "]*{Sign})""")]
    private static partial Regex FormulaStart { get; }

    public static string Of(Table table) =>
        string.Concat(Lines(table.Columns.Select(column => column.Heading), table.Rows));

    /// <summary>The headings and then each row, with its line end. It holds one at a time.</summary>
    public static IEnumerable<string> Lines(IEnumerable<string> headings, IEnumerable<IReadOnlyList<Cell>> rows)
    {
        using var text = new StringWriter { NewLine = "\r\n" };
        using var writer = Sep.New(',').Writer(options => options with { WriteHeader = false, Escape = true })
            .To(text, leaveOpen: true);
        foreach (var cells in rows.Prepend([.. headings.Select(heading => (Cell)heading)]))
        {
            Write(writer, cells);
            yield return text.ToString();
            text.GetStringBuilder().Clear();
        }
    }

    /// <summary>
    /// Without a byte-order mark Excel takes UTF-8 for a code page. Plain ASCII needs none, which suits scripts.
    /// </summary>
    public static bool NeedsMark(string csv) => !Ascii.IsValid(csv);

    private static void Write(SepWriter writer, IReadOnlyList<Cell> cells)
    {
        using var row = writer.NewRow();
        for (var index = 0; index < cells.Count; index++)
        {
            row[index].Set(Field(cells[index]));
        }
    }

    private static string Field(Cell cell) => cell switch
    {
        { Number: { } number } => double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "",
        { Text: { } text } => FormulaStart.Replace(text, "'"),
        _ => "",
    };
}
