using System.Data;
using Microsoft.Data.Sqlite;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Journal;

/// <summary>The journal as a file, for one supervisor. Each read has a short-lived connection of its own.</summary>
internal sealed class SqliteJournal : JournalStore
{
    public const string FileName = "journal.db";

    private readonly FileStream _lock;
    private readonly SqliteConnection _writer;
    private readonly Dictionary<string, SqliteCommand> _prepared = [];

    private SqliteJournal(string path, FileStream folderLock)
    {
        (Path, _lock) = (path, folderLock);
        _writer = Sqlite.Connect(path, SqliteOpenMode.ReadWriteCreate);
    }

    public string Path { get; }

    public override string Place => Path;

    public override string Remedy => "make room on its disk";

    /// <exception cref="InputException">The folder or the file in it cannot be used.</exception>
    /// <exception cref="RefusalException">Another supervisor is using it.</exception>
    public static SqliteJournal Open(string folder)
    {
        var path = System.IO.Path.Combine(folder, FileName);
        var folderLock = FolderLock.Take(folder);
        SqliteJournal? journal = null;
        try
        {
            JournalSchema.RefuseUnknown(path);
            journal = new SqliteJournal(path, folderLock);
            JournalSchema.Prepare(journal._writer, path);
            journal.ReadLastSequence();
            return journal;
        }
        catch (Exception error) when (error is SqliteException or JournalException or InputException)
        {
            journal?.Dispose();
            folderLock.Dispose();
            throw error as InputException ?? Unreadable(path, error);
        }
    }

    public override void Append(IEnumerable<JournalBatch> batches)
    {
        try
        {
            long sequence = LastSequence;
            using var transaction = _writer.BeginTransaction();
            foreach (var batch in batches)
            {
                foreach (var row in RowsOf(batch))
                {
                    Execute(
                        transaction,
                        "INSERT INTO events VALUES ($1, $2, $3, $4, $5, $6)",
                        ++sequence, batch.Robot, row.Incident, row.Event, row.Memory, row.Alarm);
                }

                Execute(
                    transaction,
                    "INSERT OR REPLACE INTO progress VALUES ($1, $2)",
                    batch.Robot, batch.Progress.ToString());
            }

            transaction.Commit();
            Reach((uint)sequence);
        }
        catch (SqliteException error)
        {
            throw new JournalException(error.Message, error) { IsDiskFull = error.IsDiskFull() };
        }
    }

    /// <summary>Records something that was done with no supervisor running, and so for no robot.</summary>
    /// <exception cref="RefusalException">The disk is full or broken.</exception>
    public void Note(EventKind kind, string text)
    {
        var entry = new Event
        {
            Time = Google.Protobuf.WellKnownTypes.Timestamp.FromDateTime(DateTime.UtcNow),
            Kind = kind.ToString().ToLowerInvariant(),
            Text = text,
        };
        try
        {
            Append([new JournalBatch(Robot: "", Mark: 0, [entry], Memory: null, new Progress())]);
        }
        catch (JournalException error)
        {
            throw new RefusalException($"{Path} cannot record: {text} {error.Message}. Make room on its disk.", error);
        }
    }

    public override void Dispose()
    {
        _writer.Dispose();
        _lock.Dispose();
    }

    protected override InputException Unreadable(Exception error) => Unreadable(Path, error);

    protected override List<T> Query<T>(string sql, Func<IDataRecord, T> read, params object?[] values)
    {
        try
        {
            using var connection = Sqlite.Connect(Path, SqliteOpenMode.ReadOnly);
            using var command = connection.Command(sql, values);
            using var rows = command.ExecuteReader();
            List<T> all = [];
            while (rows.Read())
            {
                all.Add(read(rows));
            }

            return all;
        }
        catch (SqliteException error)
        {
            throw new JournalException(error.Message, error);
        }
    }

    private static InputException Unreadable(string path, Exception error) =>
        new($"{path} cannot be read as a journal ({error.Message.TrimEnd('.')}). " +
            "Restore it, or use another --data folder.", error);

    private void Execute(SqliteTransaction transaction, string sql, params object?[] values)
    {
        if (!_prepared.TryGetValue(sql, out var command))
        {
            _prepared[sql] = command = _writer.Command(sql, values);
        }

        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters[index].Value = values[index] ?? DBNull.Value;
        }

        command.Transaction = transaction;
        command.ExecuteNonQuery();
    }
}
