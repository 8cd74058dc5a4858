namespace SegmentRobot.Contracts.Schemas;

/// <summary>A JSON Schema that gives editors completion for one kind of file. It belongs beside such files.</summary>
internal sealed class FileSchema
{
    private const string ModelineStart = "# yaml-language-server: $schema=";

    private FileSchema(string fileName) => FileName = fileName;

    public static FileSchema Robot { get; } = new("robot.schema.json");

    public static FileSchema Scenario { get; } = new("scenario.schema.json");

    public static IReadOnlyList<FileSchema> All { get; } = [Robot, Scenario];

    public string FileName { get; }

    public string Text
    {
        get
        {
            using var reader = new StreamReader(typeof(FileSchema).Assembly.GetManifestResourceStream(FileName)!);
            return reader.ReadToEnd();
        }
    }

    /// <summary>The comment that tells an editor to look for this schema in the file's own folder.</summary>
    public string Modeline => ModelineStart + FileName;

    /// <summary>The text with <see cref="Modeline"/> first, unless it names a schema already.</summary>
    public string WithModeline(string yaml) =>
        yaml.Contains(ModelineStart, StringComparison.Ordinal) ? yaml : $"{Modeline}\n{yaml}";
}
