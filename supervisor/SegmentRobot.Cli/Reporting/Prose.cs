using Spectre.Console;
using Spectre.Console.Rendering;

namespace SegmentRobot.Cli.Reporting;

/// <summary>Prints sentences: wrapped between words on a terminal, and elsewhere as one line each, for grep.</summary>
internal static class Prose
{
    /// <summary>The line stays above a progress bar, and is never read as markup.</summary>
    /// <param name="margin">Stands before the text, and sets how far its later lines are indented.</param>
    public static void Write(string text, string margin = "", Color? colour = null)
    {
        if (Console.IsOutputRedirected)
        {
            Console.WriteLine(margin + text);
        }
        else
        {
            Wrap(text, margin, colour);
        }
    }

    /// <summary>Apart, so that output to a pipe does not wait for the terminal's library to load.</summary>
    private static void Wrap(string text, string margin, Color? colour)
    {
        List<string> lines = [];
        foreach (var word in text.Split(' '))
        {
            if (lines.Count > 0 && lines[^1].Length + 1 + word.Length <= AnsiConsole.Profile.Width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add((lines.Count == 0 ? margin : new string(' ', margin.Length)) + word);
            }
        }

        AnsiConsole.Write(new Lines(lines, new Style(colour)));
    }

    private sealed class Lines(List<string> lines, Style style) : Renderable
    {
        /// <summary>The lines are written where a progress bar stood, and a short one would not cover it.</summary>
        private const string EraseBelow = "\e[J";

        protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth) =>
        [
            Segment.Control(options.Ansi ? EraseBelow : ""),
            .. lines.SelectMany(line => new[] { new Segment(line, style), Segment.LineBreak }),
        ];
    }
}
