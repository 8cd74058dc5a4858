using Fastenshtein;
using SegmentRobot.Contracts.Access;

namespace SegmentRobot.Contracts;

/// <summary>Puts what a person typed into an error message.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    /// <summary>
    /// The text in quotes, on one line and cut short, so that it cannot take over a terminal or a log. A token in
    /// it is hidden.
    /// </summary>
    public static string Quote(string text)
    {
        text = TokenText.Hide(text);
        var shown = string.Concat(text.Take(LongestQuote).Select(letter => char.IsControl(letter) ? '?' : letter));
        return text.Length > LongestQuote ? $"'{shown}...'" : $"'{shown}'";
    }

    public static string Nearest(string typed, IEnumerable<string> choices)
    {
        var distance = new Levenshtein(typed[..Math.Min(typed.Length, LongestQuote)].ToLowerInvariant());
        return choices.MinBy(choice => distance.DistanceFrom(choice.ToLowerInvariant()))
            ?? throw new ArgumentException("There is nothing to choose from.", nameof(choices));
    }
}
