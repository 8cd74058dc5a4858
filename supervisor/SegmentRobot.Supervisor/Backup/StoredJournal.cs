using Google.Protobuf;
using Microsoft.Data.Sqlite;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Backup;

/// <summary>
/// A journal's file or a backup, of any schema up to ours, opened so that nothing can change it. A supervisor may be
/// writing it, and is never held up. Every member throws <see cref="InputException"/> if it cannot be read.
/// </summary>
internal sealed class StoredJournal : IDisposable
{
    private static readonly JsonParser Parser = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));

    private readonly SqliteConnection _connection;

    private StoredJournal(string path)
    {
        Path = path;
        _connection = Reading(() => Sqlite.ConnectWithoutTrace(path));
    }

    public string Path { get; }

    /// <summary>Those that are there when the enumeration begins, a few at a time, oldest first.</summary>
    public IEnumerable<Event> Events
    {
        get
        {
            var last = Number("SELECT coalesce(max(sequence), 0) FROM events");
            for (var after = 0L; Page(after, last) is [.., var newest] page; after = newest.Sequence)
            {
                foreach (var entry in page)
                {
                    yield return entry;
                }
            }
        }
    }

    /// <param name="place">A data folder, or a file.</param>
    public static StoredJournal Open(string place)
    {
        FleetMark.Refuse(place, "Ask a supervisor that runs, or use pg_dump");
        var path = Directory.Exists(place) ? System.IO.Path.Combine(place, SqliteJournal.FileName) : place;
        var journal = File.Exists(path)
            ? new StoredJournal(path)
            : throw new InputException($"There is no journal at {path}. Name a supervisor's data folder, or a backup.");
        try
        {
            return journal.Number("PRAGMA application_id") != JournalSchema.ApplicationId
                ? throw new InputException(
                    $"{path} is not a SegmentRobot journal. Name a supervisor's data folder, or a backup.")
                : journal.Number("PRAGMA user_version") is var version && version > JournalSchema.Version
                    ? throw new InputException(
                        $"{path} has schema version {version}, which is newer than this program's "
                        + $"{JournalSchema.Version}. Install a newer SegmentRobot.",
                        new NotSupportedException())
                    : journal;
        }
        catch (InputException)
        {
            journal.Dispose();
            throw;
        }
    }

    /// <summary>Whether <see cref="Open"/> has refused a journal that is sound, for all that it knows.</summary>
    public static bool IsNewer(InputException refusal) => refusal.InnerException is NotSupportedException;

    /// <summary>Each robot's state after its last decision.</summary>
    public Dictionary<string, RobotMemory> Memories() => Rows(
        "SELECT robot, memory, max(sequence) FROM events WHERE memory IS NOT NULL GROUP BY robot",
        row => (row.GetString(0), Parser.Parse<RobotMemory>(row.GetString(1)))).ToDictionary();

    public Dictionary<string, Progress> Progress() => Rows(
        "SELECT robot, progress FROM progress WHERE robot <> ''",
        row => (row.GetString(0), Parser.Parse<Progress>(row.GetString(1)))).ToDictionary();

    /// <summary>Each robot's incidents in their final state, oldest first.</summary>
    public ILookup<string, Incident> Incidents() => Rows(
            "SELECT robot, event, max(sequence) FROM events WHERE incident IS NOT NULL "
            + "GROUP BY robot, incident ORDER BY robot, incident",
            row => (Robot: row.GetString(0), Parser.Parse<Event>(row.GetString(1)).Incident))
        .Where(each => each.Incident is not null)
        .ToLookup(each => each.Robot, each => each.Incident);

    /// <summary>Reads all of it: every page, every index and all that a supervisor would load.</summary>
    public JournalSummary Verify()
    {
        if (Rows("PRAGMA integrity_check(1)", row => row.GetString(0)) is not ["ok"])
        {
            throw new InputException($"{Path} is damaged. Use an earlier backup.");
        }

        Progress();
        var (count, newest) = Events.Aggregate((Count: 0, (Event?)null), (seen, entry) => (seen.Count + 1, entry));
        return new JournalSummary(
            [.. Memories().Keys.Order(StringComparer.Ordinal)], count, newest?.Time?.ToDateTimeOffset());
    }

    /// <summary>Writes the journal of one moment, with its write-ahead log folded in, as a new file.</summary>
    public void CopyTo(string path)
    {
        try
        {
            using var command = _connection.Command("VACUUM INTO $1", [System.IO.Path.GetFullPath(path)]);
            command.ExecuteNonQuery();
        }
        catch (SqliteException error)
        {
            throw error.IsDiskFull()
                ? new InputException($"There is no room for a copy of {Path} at {path}. Make room on its disk.", error)
                : Unreadable(error);
        }
    }

    public void Dispose() => _connection.Dispose();

    private List<Event> Page(long after, long last) => Rows(
        "SELECT sequence, event FROM events WHERE sequence > $1 AND sequence <= $2 ORDER BY sequence LIMIT 500",
        row =>
        {
            var entry = Parser.Parse<Event>(row.GetString(1));
            entry.Sequence = (uint)row.GetInt64(0);
            return entry;
        },
        after,
        last);

    private long Number(string sql) => Rows(sql, row => row.GetInt64(0))[0];

    private List<T> Rows<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values) => Reading(() =>
    {
        using var command = _connection.Command(sql, values);
        using var rows = command.ExecuteReader();
        List<T> all = [];
        while (rows.Read())
        {
            all.Add(read(rows));
        }

        return all;
    });

    private T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is SqliteException or IOException or InvalidOperationException)
        {
            throw Unreadable(error);
        }
    }

    private InputException Unreadable(Exception error) => new(
        $"{Path} cannot be read as a journal ({error.Message.TrimEnd('.')}). Check its permissions, or use a backup.",
        error);
}
