namespace SegmentRobot.Formats.Tests.Seeding;

/// <summary>Generators of text, from the plausible to the hostile.</summary>
internal static class Texts
{
    private static readonly string[] Oddities =
        ["", " ", "\t", "\n", "\r", "\0", "\e", "\u0085", "\u00A0", "\u2028", "\uFEFF", "é", "٣", "😀", "\ud800"];

    /// <summary>A name that a robot or a segment may have.</summary>
    public static Gen<string> Name { get; } = Gen.Select(
        Gen.Char["abzAZ019_"], Gen.String[Gen.Char["abzAZ019_-"], 0, 12], (first, rest) => first + rest);

    /// <summary>Printable text, rich in what means something to YAML and JSON.</summary>
    public static Gen<string> Prose { get; } = Join(
        Gen.OneOf("a", "Z", "1", " ", ": ", " #", "- ", "'", "\"", "\\", ",", "{", "]", "*", "&", "é", "😀"), 8);

    /// <summary>Up to so many of a format's own words, in any order, with an odd character now and then.</summary>
    public static Gen<string> Soup(int most, params string[] words) =>
        Join(Gen.Frequency((12, Gen.OneOf(words)), (1, Gen.OneOf(Oddities))), most);

    /// <summary>One of the texts, with a stretch of it replaced by a few of the words.</summary>
    public static Gen<string> Spliced(string[] texts, params string[] words) =>
        from text in Gen.OneOf(texts)
        from start in Gen.Int[0, text.Length]
        from length in Gen.Int[0, Math.Min(6, text.Length - start)]
        from splinter in Soup(2, words)
        select text[..start] + splinter + text[(start + length)..];

    private static Gen<string> Join(Gen<string> words, int most) => words.Array[0, most].Select(string.Concat);
}
