using Microsoft.Data.Sqlite;

namespace SegmentRobot.Supervisor.Journal;

/// <summary>How the journal and the history both talk to SQLite.</summary>
internal static class Sqlite
{
    public static SqliteConnection Connect(string path, SqliteOpenMode mode)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Mode = mode,
            Pooling = false,
            DefaultTimeout = 2,
        };
        var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        return connection;
    }

    /// <summary>Reads a file that a supervisor may be writing, and leaves nothing beside it.</summary>
    public static SqliteConnection ConnectWithoutTrace(string path)
    {
        // With no write-ahead log, no supervisor has the file open. Even a reader would create that log and leave it
        // behind, perhaps under another user's name, unless it is told that the file does not change.
        var file = new FileInfo(path);
        var real = (file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName;
        return Connect(
            File.Exists($"{real}-wal") ? real : $"file:{Uri.EscapeDataString(real)}?immutable=1",
            SqliteOpenMode.ReadOnly);
    }

    /// <param name="values">For $1, $2 and so on.</param>
    public static SqliteCommand Command(this SqliteConnection connection, string sql, object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(
            values.Select((value, index) => new SqliteParameter($"${index + 1}", value ?? DBNull.Value)));
        return command;
    }

    public static bool IsDiskFull(this SqliteException error) => error.SqliteErrorCode == SQLitePCL.raw.SQLITE_FULL;
}
