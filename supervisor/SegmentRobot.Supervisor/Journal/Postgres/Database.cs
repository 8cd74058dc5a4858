using System.Data;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using Npgsql;

namespace SegmentRobot.Supervisor.Journal.Postgres;

/// <summary>
/// A few connections to PostgreSQL. Whatever changes it is one call of a procedure that commits by itself, so a
/// supervisor that freezes or is cut off never leaves a lock held. Every call is safe to make twice.
/// </summary>
internal sealed class Database : IDisposable
{
    public const string Schema = "segbot";

    /// <summary>Longer than a lease, so that a slow disk under the database is ridden out, and is no fault.</summary>
    private const int CommandSeconds = 10;

    private readonly NpgsqlDataSource _source;

    public Database(DatabaseAddress address, int connections)
    {
        var settings = address.Settings();
        (settings.SearchPath, settings.CommandTimeout, settings.CancellationTimeout) = (Schema, CommandSeconds, -1);
        (settings.Pooling, settings.MinPoolSize, settings.MaxPoolSize) = (true, 0, connections);
        (settings.NoResetOnClose, settings.Multiplexing, settings.TcpKeepAlive) = (true, false, true);
        settings.ApplicationName ??= "segbot";

        // GSS would be tried first, and take the place of the TLS that was asked for.
        settings.GssEncryptionMode = GssEncryptionMode.Disable;

        // The procedures take a lock and then read, which shows the latest rows only at this level.
        settings.Options = $@"{settings.Options} -c default_transaction_isolation=read\ committed " +
            $"-c idle_in_transaction_session_timeout={CommandSeconds}s";
        _source = new NpgsqlSlimDataSourceBuilder(settings.ConnectionString)
            .EnableArrays()
            .EnableTransportSecurity()
            .ConfigureTypeLoading(types => types.EnableTypeLoading(false))
            .Build();
        Address = address;
    }

    public DatabaseAddress Address { get; }

    /// <param name="values">For $1, $2 and so on.</param>
    /// <exception cref="JournalException">The database cannot be reached, or has refused.</exception>
    public List<T> Query<T>(string sql, Func<IDataRecord, T> read, params object?[] values) => Use(connection =>
    {
        using var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddRange(
            values.Select(each => new NpgsqlParameter { Value = each ?? DBNull.Value }).ToArray());
        using var rows = command.ExecuteReader();
        List<T> all = [];
        while (rows.Read())
        {
            all.Add(read(rows));
        }

        return all;
    });

    /// <inheritdoc cref="Query"/>
    public void Call(string sql, params object?[] values) => Query(sql, _ => true, values);

    /// <exception cref="JournalException">The database cannot be reached, or has refused.</exception>
    public T Use<T>(Func<NpgsqlConnection, T> work)
    {
        for (var isRetry = false; ; isRetry = true)
        {
            NpgsqlConnection? connection = null;
            try
            {
                return work(connection = _source.OpenConnection());
            }
            catch (NpgsqlException error) when (
                !isRetry && connection is { FullState: ConnectionState.Broken }
                && error.InnerException is not TimeoutException)
            {
                // A connection that lay idle while the server restarted says nothing about the server now.
                _source.Clear();
            }
            catch (Exception error) when (IsFailure(error) && (connection is null || error is NpgsqlException))
            {
                throw new JournalException(
                    error is PostgresException refusal ? refusal.MessageText : error.GetBaseException().Message, error);
            }
            finally
            {
                connection?.Dispose();
            }
        }
    }

    /// <summary>Calls back at each notification, and at each new connection, which may have missed one.</summary>
    public async Task ListenAsync(string channel, Action ring, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await using var connection = await _source.OpenConnectionAsync(stopping);
                await using var listen = new NpgsqlCommand($"LISTEN {channel}", connection);
                await listen.ExecuteNonQueryAsync(stopping);
                while (true)
                {
                    ring();
                    await connection.WaitAsync(stopping);
                }
            }
            catch (Exception error) when (IsFailure(error))
            {
                await Task.Delay(TimeSpan.FromSeconds(1), stopping);
            }
        }
    }

    public void Dispose() => _source.Dispose();

    /// <summary>Opening also looks up a name, and reads certificates and a passfile.</summary>
    private static bool IsFailure(Exception error) => error is NpgsqlException or IOException or TimeoutException
        or SocketException or UnauthorizedAccessException or FormatException
        or CryptographicException or AuthenticationException;
}
