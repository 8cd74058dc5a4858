using SegmentRobot.Cli.Framework;

namespace SegmentRobot.Cli.Analyze.Output;

/// <summary>A file that was asked for, and has been found fit to write.</summary>
/// <param name="Path">As the user gave it.</param>
internal sealed record Destination(string Path, OutputFile File)
{
    public void Write(string text) => File.Write(text);

    public Export With(string text) => new(this, text);

    public Export With(Table table)
    {
        var csv = CsvText.Of(table);
        return With(CsvText.NeedsMark(csv) ? $"\uFEFF{csv}" : csv);
    }
}

/// <summary>The content of a file, held back until the whole analysis has succeeded.</summary>
internal sealed record Export(Destination To, string Text);
