using System.Text;

namespace SegmentRobot.Formats.Tests.Files;

/// <summary>One way in which an editor saves text.</summary>
internal sealed record Saving(Encoding Encoding, bool IsMarked, string LineEnd)
{
    public static Saving Plain { get; } = new(Encoding.UTF8, IsMarked: false, "\n");

    public static Saving[] All { get; } =
    [
        .. from encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode }
           from isMarked in (bool[])[false, true]
           from lineEnd in (string[])["\n", "\r\n", "\r"]
           select new Saving(encoding, isMarked, lineEnd),
    ];

    public byte[] Bytes(string text) =>
        [.. IsMarked ? Encoding.Preamble : [], .. Encoding.GetBytes(text.Replace("\n", LineEnd))];

    /// <summary>A new file each time, since a file system may wait for the disk when one is written over.</summary>
    public string Write(string path, string text)
    {
        File.Delete(path);
        File.WriteAllBytes(path, Bytes(text));
        return path;
    }

    public override string ToString() =>
        $"{Encoding.WebName}, {(IsMarked ? "marked" : "unmarked")}, {LineEnd.Replace("\r", "CR").Replace("\n", "LF")}";
}
