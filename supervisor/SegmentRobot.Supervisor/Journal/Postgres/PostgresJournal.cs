using System.Data;
using System.Security.Authentication;
using System.Security.Cryptography;
using Npgsql;
using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Journal.Postgres;

/// <summary>The journal that a fleet's supervisors share. The procedure <c>append</c> has its rules.</summary>
internal sealed class PostgresJournal : JournalStore
{
    private const int Readers = 4;

    // Apart, so that no crowd of watchers can keep a decision waiting for a connection.
    private readonly Database _writer;
    private readonly Database _readers;

    private PostgresJournal(DatabaseAddress address) =>
        (_writer, _readers) = (new Database(address, connections: 1), new Database(address, Readers));

    public override string Place => $"The journal in {_writer.Address}";

    public override string Remedy => "see to the database";

    /// <exception cref="InputException">The database will not do, or does not let us in.</exception>
    /// <exception cref="RefusalException">It cannot be reached now.</exception>
    public static PostgresJournal Open(DatabaseAddress address)
    {
        var journal = new PostgresJournal(address);
        try
        {
            PostgresSchema.Prepare(journal._writer);
            journal.ReadLastSequence();
            return journal;
        }
        catch (Exception error) when (error is JournalException or InputException)
        {
            journal.Dispose();
            throw error as InputException ?? Explain(address, error);
        }
    }

    public override void Append(IEnumerable<JournalBatch> batches)
    {
        List<JournalBatch> all = [.. batches];
        var rows = all.SelectMany((batch, index) => RowsOf(batch).Select(row => (Batch: index + 1, Row: row))).ToList();
        var (head, refused) = _writer.Query(
            "CALL append($1, $2, $3, $4, $5, $6, $7, $8, $9, NULL, NULL)",
            row => (row.GetInt64(0), (long[])row[1]),
            all.Select(batch => batch.Robot).ToArray(),
            all.Select(batch => batch.Tenure?.Number ?? 0).ToArray(),
            all.Select(batch => batch.Serial).ToArray(),
            all.Select(batch => batch.Progress.ToString()).ToArray(),
            rows.Select(each => each.Batch).ToArray(),
            rows.Select(each => each.Row.Incident).ToArray(),
            rows.Select(each => each.Row.Event).ToArray(),
            rows.Select(each => each.Row.Memory).ToArray(),
            rows.Select(each => each.Row.Alarm).ToArray())[0];
        Reach((uint)head);
        foreach (var batch in all.Where(batch => refused.Contains(batch.Tenure?.Number ?? 0)))
        {
            batch.Tenure?.Revoke();
        }
    }

    public override void Dispose()
    {
        _writer.Dispose();
        _readers.Dispose();
    }

    protected override List<T> Query<T>(string sql, Func<IDataRecord, T> read, params object?[] values) =>
        _readers.Query(sql, read, values);

    protected override InputException Unreadable(Exception error) =>
        new($"{Place} has a damaged record ({error.Message.TrimEnd('.')}). Restore the database.", error);

    private static Exception Explain(DatabaseAddress address, Exception error)
    {
        var remedy = error.InnerException switch
        {
            PostgresException { SqlState: PostgresErrorCodes.InvalidCatalogName } => "Create it with createdb.",
            PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege } =>
                "Make the user the database's owner.",
            PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction } => "Name the primary server.",
            _ when error.Message.Contains("password", StringComparison.Ordinal)
                || error.InnerException is PostgresException { SqlState: ['2', '8', ..] } =>
                "Check the user, and give the password in PGPASSWORD, or in a passfile such as ~/.pgpass.",
            { InnerException: AuthenticationException } =>
                "Its certificate must have that host's name, and be from the authority in sslrootcert.",
            _ when error.InnerException?.GetBaseException()
                is FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException
                or CryptographicException => "Check the files that --database names.",
            _ => null,
        };
        return remedy is null
            ? new RefusalException(
                $"There is no way to {address} ({error.Message}). Start it, or correct --database.", error)
            : new InputException($"The journal cannot be kept in {address} ({error.Message}). {remedy}", error);
    }
}
