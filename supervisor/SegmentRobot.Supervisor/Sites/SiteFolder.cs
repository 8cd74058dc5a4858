using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using SegmentRobot.Contracts.Files;

namespace SegmentRobot.Supervisor.Sites;

/// <summary>Writes a site's files so that none is ever half written, and nothing that was there is lost.</summary>
internal sealed partial class SiteFolder(string folder)
{
    /// <summary>Room for the ACL of more segments than a broker admits.</summary>
    private const int MaxEditableBytes = 16 * 1024 * 1024;

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly List<string> _written = [];
    private readonly List<string> _notes = [];

    /// <summary>The files that were made or changed.</summary>
    public IReadOnlyList<string> Written => _written;

    /// <summary>What a person should know or do.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Where this run has put what it replaced. Null if it has replaced nothing.</summary>
    public string? Previous { get; private set; }

    public string Root => folder;

    public string PathOf(string name) => Path.Combine(folder, name);

    public bool Has(string name) => Path.Exists(PathOf(name));

    public void Note(string note) => _notes.Add(note);

    public IEnumerable<string> FilesIn(string name) =>
        (Has(name) ? Directory.GetFiles(PathOf(name), "*.crt") : [])
            .Where(path => !Path.GetFileName(path).StartsWith('.')).Order(StringComparer.Ordinal);

    /// <summary>Does nothing if the file is so already. A key is readable by its owner alone from the first.</summary>
    public void Write(string name, string text)
    {
        var (path, content) = (PathOf(name), Encoding.UTF8.GetBytes(text.EndsWith('\n') ? text : $"{text}\n"));
        if (File.Exists(path))
        {
            if (new FileInfo(path).Length == content.Length && File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
            {
                return;
            }

            Previous ??= Enumerable.Range(1, int.MaxValue).Select(run => $"{SiteLayout.Previous}/{run}")
                .First(run => !Has(run));
            Put(PathOf($"{Previous}/{name}"), File.ReadAllBytes(path));
        }

        Put(path, content);
        _written.Add(name);
    }

    /// <summary>
    /// For a file that people may edit, and whose comments begin with #. Its first line records what was generated, so
    /// an edited file stays, and gets a neighbour to merge only when there is news.
    /// </summary>
    public void WriteEditable(string name, string body)
    {
        var text = $"# Written by segbot init [{MarkOf(body)}]. It keeps your changes while this line stays.\n{body}";
        var present = Has(name) ? ReadWhole(PathOf(name)) : null;
        var header = Header().Match(present ?? "");
        if (header.Success && header.Groups[1].Value == MarkOf(body))
        {
            return;
        }

        if (present is null || (header.Success && header.Groups[1].Value == MarkOf(present[header.Length..])))
        {
            Write(name, text);
            return;
        }

        Write($"{name}.new", text);
        Note($"{PathOf(name)} has your changes, and is out of date. Make them again in {name.Split('/')[^1]}.new " +
            "beside it, and put that in its place.");
    }

    private static string ReadWhole(string path) =>
        TextFile.Read(path, (int)Math.Min(new FileInfo(path).Length + YamlFile.MaxBytes, MaxEditableBytes));

    private static string MarkOf(string body) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(body.TrimEnd())), 0, 4);

    private static void Put(string path, byte[] content)
    {
        var parent = Directory.CreateDirectory(Path.GetDirectoryName(path)!).FullName;
        var draft = Path.Combine(parent, $".{Path.GetRandomFileName()}");
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0 };
        if (!OperatingSystem.IsWindows() && path.EndsWith(".key", StringComparison.Ordinal))
        {
            options.UnixCreateMode = OwnerOnly;
        }

        try
        {
            using (var stream = new FileStream(draft, options))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    [GeneratedRegex(@"\A# Written by segbot init \[([0-9a-f]{8})\].*\n")]
    private static partial Regex Header();
}
