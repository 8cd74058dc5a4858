using System.Text;
using YamlDotNet.Core;

namespace SegmentRobot.Contracts.Files;

/// <summary>Opens a YAML file that a person wrote, and explains what keeps it from being parsed.</summary>
internal static class YamlFile
{
    // The limits are many times what 32 segments need, and small enough that any file is judged in a moment.
    public const int MaxBytes = 256 * 1024;

    /// <summary>An alias reaches as deep as what it stands for, so a reader may recurse without a check.</summary>
    public const int MaxDepth = 16;

    /// <summary>Keys, values, lists and mappings. An alias counts as all that it stands for.</summary>
    public const int MaxNodes = 20_000;

    /// <summary>A long text counts as one more node for each so many characters, since aliases multiply it.</summary>
    public const int CharactersPerNode = 100;

    public static string ReadText(string path) => TextFile.Read(path, MaxBytes);

    /// <summary>The document's root. Read it, then call <see cref="ProblemList.ThrowIfAny"/>.</summary>
    /// <exception cref="InvalidFileException">The text is empty, is not YAML or is past a limit.</exception>
    public static YamlValue Parse(string text, string fileName)
    {
        if (Encoding.UTF8.GetByteCount(text) > MaxBytes)
        {
            throw TextFile.TooLarge(fileName, MaxBytes);
        }

        text = YamlSyntax.Tidy(TextFile.Normalise(text, fileName));
        var problems = new ProblemList(fileName);
        if (YamlSyntax.FindInvisibleCharacter(text) is { } invisible)
        {
            throw problems.Fatal(invisible.Line, invisible.Cause, invisible.Remedy);
        }

        var builder = new YamlTreeBuilder(text, problems);
        try
        {
            var root = builder.Build()
                ?? throw problems.Fatal(null, "the file is empty, or all comments", "Check that it was saved");
            return new YamlValue(root, root.Line, "the file", problems);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // YamlDotNet throws the last two, with no position, for some unclosed brackets and bad escapes.
            var slip = YamlSyntax.Explain(error, text, builder.Line);
            throw problems.Fatal(slip.Line, slip.Cause, slip.Remedy, error);
        }
    }
}
