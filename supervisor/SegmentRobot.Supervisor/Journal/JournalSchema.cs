using Microsoft.Data.Sqlite;
using SegmentRobot.Contracts;

namespace SegmentRobot.Supervisor.Journal;

/// <summary>Creates a journal's tables and brings older ones up to date.</summary>
internal static class JournalSchema
{
    /// <summary>"SGBT": marks the file as ours.</summary>
    public const int ApplicationId = 0x53474254;

    /// <summary>
    /// Each entry takes the schema from its index to the next version. Add to the end, and never edit one.
    /// </summary>
    private static readonly string[] Migrations =
    [
        """
        CREATE TABLE events (
            sequence INTEGER PRIMARY KEY,
            robot    TEXT NOT NULL,
            incident INTEGER,
            event    TEXT NOT NULL,
            memory   TEXT
        );
        CREATE INDEX events_by_robot ON events (robot, sequence);
        CREATE INDEX events_by_incident ON events (robot, incident) WHERE incident IS NOT NULL;
        CREATE TABLE progress (
            robot    TEXT PRIMARY KEY,
            progress TEXT NOT NULL
        );
        """,
        """
        ALTER TABLE events ADD COLUMN alarm TEXT;
        CREATE INDEX events_by_alarm ON events (robot, alarm) WHERE alarm IS NOT NULL;
        """,
    ];

    public static int Version => Migrations.Length;

    /// <summary>
    /// Looks without writing. Even closing a connection that may write would fold a left-over log into the file.
    /// </summary>
    /// <exception cref="InputException">The file is foreign or newer.</exception>
    public static void RefuseUnknown(string path)
    {
        if (!File.Exists(path))
        {
            return;
        }

        using var connection = Sqlite.ConnectWithoutTrace(path);
        var isEmpty = Ask(connection, "SELECT count(*) FROM sqlite_schema") == 0;
        if (!isEmpty && Ask(connection, "PRAGMA application_id") != ApplicationId)
        {
            throw new InputException(
                $"{path} is not a SegmentRobot journal. Move it away, or use another --data folder.");
        }

        if (Ask(connection, "PRAGMA user_version") is var version && version > Version)
        {
            throw new InputException(
                $"{path} has schema version {version}, and this program knows up to {Version}. " +
                "Install a newer SegmentRobot.");
        }
    }

    /// <exception cref="InputException">The file is damaged. It is left untouched.</exception>
    public static void Prepare(SqliteConnection connection, string path)
    {
        // Damage is found now, and not when a robot waits for a write that lands on it.
        if (Ask(connection, "SELECT count(*) FROM pragma_quick_check WHERE quick_check <> 'ok'") > 0)
        {
            throw new InputException($"{path} is damaged. Restore it, or use another --data folder.");
        }

        // FULL: a decision that was acted on must survive a power cut, and not just a crash.
        Ask(connection, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
        for (var version = Ask(connection, "PRAGMA user_version"); version < Version; version++)
        {
            Ask(
                connection,
                $"BEGIN; {Migrations[version]} " +
                $"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {version + 1}; COMMIT");
        }
    }

    private static long Ask(SqliteConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        var answer = reader.Read() && reader.GetValue(0) is long number ? number : 0;
        while (reader.NextResult())
        {
        }

        return answer;
    }
}
