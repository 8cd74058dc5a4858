using System.Text;
using System.Text.Unicode;

namespace SegmentRobot.Contracts.Files;

/// <summary>Reads a text file however an editor saved it.</summary>
internal static class TextFile
{
    /// <summary>
    /// Stands for bytes that are not Unicode. Their code page cannot be known, so a format ignores them in a comment
    /// and refuses them elsewhere.
    /// </summary>
    public const char Undecodable = '\uFFFD';

    private const int FirstBufferBytes = 8 * 1024;
    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\x1A';

    // UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
    private static readonly Encoding[] MarkedEncodings =
    [
        Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode,
    ];

    /// <summary>The text of a file or a pipe, as <see cref="Normalise"/> leaves it.</summary>
    /// <param name="legacy">The code page of what is not Unicode, where a wrong guess does no harm.</param>
    /// <exception cref="InvalidFileException">It cannot be read, is too large or is not text.</exception>
    public static string Read(string path, int maxBytes, Encoding? legacy = null)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new ProblemList("''").Fatal(null, "the file name is empty", "Give the path of a file");
        }

        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
            return Read(stream, path, maxBytes, legacy);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var (cause, remedy) = error switch
            {
                _ when Directory.Exists(path) => ("this is a folder", "Name a file in it"),
                FileNotFoundException or DirectoryNotFoundException => ("there is no such file", "Check the path"),
                UnauthorizedAccessException => ("you may not read this file", "Check its owner and permissions"),
                _ => ($"the file cannot be read ({error.Message.TrimEnd('.')})", "Check the path and the disk"),
            };
            throw new ProblemList(path).Fatal(null, cause, remedy, error);
        }
    }

    public static string Read(Stream stream, string fileName, int maxBytes, Encoding? legacy = null)
    {
        if (stream.CanSeek && stream.Length > maxBytes)
        {
            throw TooLarge(fileName, maxBytes);
        }

        // A pipe or a device has no length, so the limit is checked again on what arrives.
        var (buffer, length) = (Array.Empty<byte>(), 0);
        while (length == buffer.Length && length <= maxBytes)
        {
            Array.Resize(ref buffer, Math.Min(maxBytes + 1, Math.Max(FirstBufferBytes, 4 * length)));
            length += stream.ReadAtLeast(buffer.AsSpan(length), buffer.Length - length, throwOnEndOfStream: false);
        }

        return length > maxBytes
            ? throw TooLarge(fileName, maxBytes)
            : Normalise(EncodingOf(buffer.AsSpan(0, length), legacy).GetString(buffer, 0, length), fileName);
    }

    /// <summary>The text with <c>\n</c> for every line end, and no byte-order mark or closing Ctrl-Z.</summary>
    /// <exception cref="InvalidFileException">It holds control characters, as a binary file does.</exception>
    public static string Normalise(string text, string fileName)
    {
        // An editor may have added a line end behind the Ctrl-Z.
        text = text.TrimEnd('\r', '\n') is [.., DosEndOfFile] closed ? closed : text;
        text = text.TrimStart(ByteOrderMark).TrimEnd(DosEndOfFile).Replace("\r\n", "\n").Replace('\r', '\n');
        var line = 1;
        foreach (var letter in text)
        {
            line += letter == '\n' ? 1 : 0;
            if (letter is < ' ' and not ('\t' or '\n' or '\f'))
            {
                throw new ProblemList(fileName).Fatal(
                    line,
                    $"the file is binary or damaged: it holds the control character U+{(int)letter:X4}",
                    "Check that it is the right file, and save it as plain text in UTF-8");
            }
        }

        return text;
    }

    public static InvalidFileException TooLarge(string fileName, int maxBytes) =>
        new ProblemList(fileName).Fatal(
            null, $"the file is larger than the limit of {maxBytes:N0} bytes", "Check that it is the right file");

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes, Encoding? legacy)
    {
        foreach (var encoding in MarkedEncodings)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        // UTF-8 text has no zero bytes. UTF-16 has one beside each ASCII character, always on the same side.
        var surplusOfOddZeros = 0;
        for (var index = 0; index < bytes.Length; index++)
        {
            if (bytes[index] == 0)
            {
                surplusOfOddZeros += index % 2 == 1 ? 1 : -1;
            }
        }

        if (Math.Abs(surplusOfOddZeros) <= bytes.Length / 16)
        {
            return legacy is null || Utf8.IsValid(bytes) ? Encoding.UTF8 : legacy;
        }

        return surplusOfOddZeros > 0 ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }
}
