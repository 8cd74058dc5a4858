using System.CommandLine;
using SegmentRobot.Cli.Client;
using SegmentRobot.Cli.Exporting;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Backup;

namespace SegmentRobot.Cli.Backup;

internal static class BackupCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "The new file, such as journal-monday.db." };
        var data = new DataOption();
        return Connection.Command(
            new("backup", "Copy the journal while the robots work, and check the copy.") { file, data },
            (call, connection) =>
            {
                var (path, place) = (call.Get(file), data.PlaceFor(call));
                var output = connection.Robot.Length > 0
                    ? throw new InputException("A backup holds every robot. Leave --robot out.")
                    : NewFile(path);
                using IExportSource source = place is null
                    ? new SupervisorSource(new(connection.Invoker), call.Interrupted)
                    : new FolderSource(place, robotFile: null);
                var summary = Store(source.Backup(), output, call.Interrupted);
                return Task.FromResult(call.Answer(
                    Exit.Done,
                    new { File = path, summary.Robots, summary.Events, summary.Newest },
                    () => Console.WriteLine($"Wrote and checked {path}: {Describe(summary)}.")));
            });
    }

    public static string Describe(JournalSummary summary) => summary.Newest is { } newest
        ? $"{summary.Events:N0} event{(summary.Events == 1 ? "" : "s")}"
            + (summary.Robots.Count > 0 ? $" of {string.Join(", ", summary.Robots)}" : "")
            + $", up to {newest.ToLocalTime():yyyy-MM-dd HH:mm:ss}"
        : "no events";

    /// <summary>What is there may be the last good backup, or the journal itself.</summary>
    private static OutputFile NewFile(string path) => Path.Exists(path) && !Directory.Exists(path)
        ? throw new InputException($"{path} exists, and a backup never replaces a file. Give FILE another name.")
        : new OutputFile("FILE", path, inputs: []).Checked();

    /// <summary>The file gets its name only once it is on the disk and has been read back whole.</summary>
    private static JournalSummary Store(
        IEnumerable<ReadOnlyMemory<byte>> pieces, OutputFile output, CancellationToken interrupted)
    {
        JournalSummary? summary = null;
        output.Write(stream =>
        {
            foreach (var piece in pieces)
            {
                interrupted.ThrowIfCancellationRequested();
                stream.Write(piece.Span);
            }

            stream.Flush(flushToDisk: true);
            summary = ReadBack(stream.Name);
        });
        return summary!;
    }

    private static JournalSummary ReadBack(string draft)
    {
        try
        {
            using var copy = StoredJournal.Open(draft);
            return copy.Verify();
        }
        catch (InputException error)
        {
            throw new InputException(
                "The copy does not read back whole, so no backup is written. The journal may be damaged: "
                + "keep your earlier backups, and check both disks.",
                error);
        }
    }
}
