using System.Diagnostics;
using Google.Protobuf.WellKnownTypes;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Backup;

/// <summary>A backup that has become a data folder's journal.</summary>
/// <param name="Kept">Where the journal that was there is now. Null if there was none.</param>
internal sealed record Restoration(JournalSummary Backup, string? Kept)
{
    /// <summary>
    /// Segments remember epochs that the backup never saw, and the journal that knew them may be lost. A supervisor
    /// overtakes a newer epoch that it hears at the start, but takes one that turns up later, as in an ATmega that is
    /// adopted, for a rival's. An epoch is spent at each start and each change of master, so this is years' worth.
    /// </summary>
    public const uint EpochsSkipped = 100_000;

    /// <summary>.NET has no call for it.</summary>
    private const string Chown = "/bin/chown";

    private static readonly string[] Logs = ["-wal", "-shm"];

    /// <exception cref="InputException">The backup or the folder cannot be used. Nothing has been replaced.</exception>
    /// <exception cref="RefusalException">A supervisor is using the folder.</exception>
    public static Restoration Run(string backup, string folder, string person)
    {
        using var source = StoredJournal.Open(backup);
        source.Verify();
        FleetMark.Refuse(folder, "Restore it with pg_restore");
        var (owner, made) = NearestExisting(folder);
        using var folderLock = FolderLock.Take(folder);
        var journal = Path.Combine(folder, SqliteJournal.FileName);
        var replaced = RobotsOf(journal);

        // It is made whole beside the journal, and then takes its place in one step.
        var workshop = new DirectoryInfo(Path.Combine(folder, $"restoring-{Path.GetRandomFileName()}"));
        try
        {
            workshop.Create();
            var draft = Path.Combine(workshop.FullName, SqliteJournal.FileName);
            source.CopyTo(draft);
            source.Dispose();
            JournalSummary summary;
            using (var copy = StoredJournal.Open(draft))
            {
                summary = copy.Verify();
            }

            Latch(workshop.FullName, summary, replaced, People.NameOf(person));
            var kept = Swap(draft, journal);
            HandOver(owner, [journal, folderLock.Name, .. new[] { kept, made }.OfType<string>()]);
            return new Restoration(summary, kept);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JournalException)
        {
            throw new InputException(
                $"{folder} cannot be written ({error.Message.TrimEnd('.')}). Check its permissions and its disk.",
                error);
        }
        finally
        {
            if (Directory.Exists(workshop.FullName))
            {
                workshop.Delete(recursive: true);
            }
        }
    }

    /// <summary>Of the journal that is to be replaced, as far as it can still be read.</summary>
    private static Dictionary<string, (RobotMemory Memory, Progress Progress)> RobotsOf(string journal)
    {
        try
        {
            using var present = StoredJournal.Open(journal);
            var progress = present.Progress();
            return present.Memories().ToDictionary(
                each => each.Key, each => (each.Value, progress.GetValueOrDefault(each.Key) ?? new Progress()));
        }
        catch (InputException error) when (!StoredJournal.IsNewer(error))
        {
            return [];
        }
    }

    /// <summary>
    /// A stop or a failure since the backup is forgotten, and a latch may end only by a person's word. So every robot
    /// waits for one. A robot that is newer than the backup keeps the state that the replaced journal has for it.
    /// </summary>
    private static void Latch(
        string folder, JournalSummary summary, Dictionary<string, (RobotMemory Memory, Progress Progress)> replaced,
        string person)
    {
        using var journal = SqliteJournal.Open(folder);
        journal.Append([.. summary.Robots.Union(replaced.Keys).Select(BatchFor)]);

        JournalBatch BatchFor(string robot)
        {
            var history = journal.Load(robot);
            var (memory, progress) = history.Memory is { } backedUp ? (backedUp, history.Progress) : replaced[robot];
            memory.EmergencyStopped = true;
            memory.Epoch = Math.Max(memory.Epoch, replaced.GetValueOrDefault(robot).Memory?.Epoch ?? 0) + EpochsSkipped;
            var gap = history.Memory is null
                ? "does not know this robot. Its failures and its position are kept, and its events are not."
                : $"ends at {summary.Newest:yyyy-MM-dd HH:mm:ss} UTC, with the robot "
                    + $"{progress.PositionMetres:0.00} m into the duct. What happened since is not known.";
            var entry = new Event
            {
                Time = DateTimeOffset.UtcNow.ToTimestamp(),
                Robot = robot,
                Kind = nameof(EventKind.Stop).ToLowerInvariant(),
                Text = $"Emergency stop: {person} has restored the journal from a backup that {gap}",
            };
            return new JournalBatch(robot, Mark: 0, [entry], memory, progress);
        }
    }

    /// <summary>The folder is never without a journal, which a supervisor would take for a fresh start.</summary>
    private static string? Swap(string draft, string journal)
    {
        var logs = Logs.Where(ending => File.Exists(journal + ending)).ToList();
        if (!File.Exists(journal) && logs.Count == 0)
        {
            File.Move(draft, journal);
            return null;
        }

        var name = Path.Combine(Path.GetDirectoryName(journal)!, $"replaced-{DateTime.UtcNow:yyyyMMdd'T'HHmmss'Z'}");
        var keep = Enumerable.Range(1, int.MaxValue)
            .Select(number => number == 1 ? name : $"{name}-{number}")
            .First(path => !Path.Exists(path));
        var kept = Path.Combine(Directory.CreateDirectory(keep).FullName, SqliteJournal.FileName);
        foreach (var ending in logs.Prepend("").Where(ending => File.Exists(journal + ending)))
        {
            File.Copy(journal + ending, kept + ending);
            using var copy = File.OpenWrite(kept + ending);
            copy.Flush(flushToDisk: true);
        }

        // The old log would be played into the new file.
        logs.ForEach(ending => File.Delete(journal + ending));
        File.Move(draft, journal, overwrite: true);
        return keep;
    }

    /// <summary>The nearest folder on its path that exists, and the topmost that has to be made.</summary>
    private static (string Existing, string? Missing) NearestExisting(string folder)
    {
        (string Existing, string? Missing) found = (Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)), null);
        while (!Directory.Exists(found.Existing) && Path.GetDirectoryName(found.Existing) is { } parent)
        {
            found = (parent, found.Existing);
        }

        return found;
    }

    /// <summary>Under sudo the files would be root's, and closed to the service that owns the folder.</summary>
    private static void HandOver(string folder, string[] paths)
    {
        if (OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess && File.Exists(Chown))
        {
            using var chown = Process.Start(Chown, ["-R", "--no-dereference", $"--reference={folder}", "--", .. paths]);
            chown.WaitForExit();
        }
    }
}
