using System.Text;
using SegmentRobot.Cli.Analyze.Output;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;

namespace SegmentRobot.Cli.Exporting;

/// <summary>Where an export goes: to standard output, or to a file that appears once it is whole.</summary>
internal sealed class Outlet
{
    private const int ChunkLength = 32 * 1024;

    private readonly List<string> _warnings = [];
    private readonly Call _call;
    private readonly Destination? _to;

    /// <exception cref="InputException">The file cannot be written, or must not be replaced.</exception>
    public Outlet(Call call, string? path, string?[] inputs)
    {
        _call = call;
        _to = path is null or "-" ? null
            : path.StartsWith('-') ? throw new InputException($"-o needs a file's name, and not {Wording.Quote(path)}.")
            : IsPrecious(path) ? throw new InputException(
                $"{path} has the name of a journal, of history or of a robot file. Give -o another name.")
            : new Destination(path, new OutputFile(path, inputs).Checked());
    }

    public void Warn(string warning)
    {
        _warnings.Add(warning);
        Verb.Complain(Exit.Done, warning);
    }

    public Exit WriteRows<T>(bool asCsv, Sheet<T> sheet, Func<T, string> jsonOf, IEnumerable<T> records)
    {
        var count = 0L;
        var rows = records.Select(record =>
        {
            _call.Interrupted.ThrowIfCancellationRequested();
            count++;
            return record;
        });
        var chunks = Chunks(
            asCsv ? CsvText.Lines(sheet.Headings, rows.Select(sheet.RowOf)) : rows.Select(row => $"{jsonOf(row)}\n"));
        if (_to is null)
        {
            return Print(chunks);
        }

        _to.File.Write(stream => Store(chunks, stream, mayNeedMark: asCsv && stream.CanSeek));
        return _call.Answer(
            Exit.Done,
            new { File = _to.Path, Rows = count, Warnings = _warnings },
            () => Console.WriteLine($"Wrote {count:N0} row{(count == 1 ? "" : "s")} to {_to.Path}."));
    }

    public Exit WritePage(string html)
    {
        _to?.Write(html);
        return _to is not null
            ? _call.Answer(Exit.Done, new { File = _to.Path }, () => Console.WriteLine($"Wrote {_to.Path}."))
            : _call.WantsJson ? _call.Answer(Exit.Done, new { Html = html }, () => { })
            : Print([html]);
    }

    /// <summary>A client cannot know where its supervisor keeps its files, so it goes by their names.</summary>
    private static bool IsPrecious(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.Name : null) is var target
        && Path.GetExtension(target ?? path).ToLowerInvariant() is ".db" or ".db-wal" or ".db-shm" or ".yaml" or ".yml";

    /// <summary>Nothing comes before the first record, so a refusal leaves no output.</summary>
    private static IEnumerable<string> Chunks(IEnumerable<string> lines)
    {
        var chunk = new StringBuilder();
        foreach (var line in lines)
        {
            if (chunk.Append(line).Length >= ChunkLength)
            {
                yield return chunk.ToString();
                chunk.Clear();
            }
        }

        yield return chunk.ToString();
    }

    private static Exit Print(IEnumerable<string> chunks)
    {
        try
        {
            foreach (var chunk in chunks)
            {
                Console.Out.Write(chunk);
            }

            return Exit.Done;
        }
        catch (IOException error)
        {
            throw new InputException($"Standard output cannot be written: {error.Message}.", error);
        }
    }

    private static void Store(IEnumerable<string> chunks, FileStream stream, bool mayNeedMark)
    {
        foreach (var chunk in chunks)
        {
            if (mayNeedMark && CsvText.NeedsMark(chunk))
            {
                mayNeedMark = false;
                PutMarkFirst(stream);
            }

            stream.Write(Encoding.UTF8.GetBytes(chunk));
        }
    }

    /// <summary>The first letter that needs it may come late, so what has been written moves up.</summary>
    private static void PutMarkFirst(FileStream stream)
    {
        var mark = Encoding.UTF8.Preamble;
        var (length, buffer) = (stream.Position, new byte[ChunkLength]);
        using var earlier = File.Open(stream.Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        stream.Flush();
        for (var end = length; end > 0; end -= ChunkLength)
        {
            var part = buffer.AsSpan(0, (int)Math.Min(end, ChunkLength));
            earlier.Position = end - part.Length;
            earlier.ReadExactly(part);
            stream.Position = end - part.Length + mark.Length;
            stream.Write(part);
        }

        stream.Position = 0;
        stream.Write(mark);
        stream.Position = length + mark.Length;
    }
}
