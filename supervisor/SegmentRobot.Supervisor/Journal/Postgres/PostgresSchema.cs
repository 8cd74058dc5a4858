using Npgsql;
using SegmentRobot.Contracts;

namespace SegmentRobot.Supervisor.Journal.Postgres;

/// <summary>Creates the schema, and brings an older one up to date. Version N is made by the file N.sql.</summary>
internal static class PostgresSchema
{
    public const int Version = 1;

    /// <summary>The oldest with OUT parameters of procedures.</summary>
    private const int OldestServer = 14;

    /// <exception cref="InputException">The schema is foreign or newer. It is left untouched.</exception>
    /// <exception cref="JournalException">The database cannot be reached, or has refused.</exception>
    public static void Prepare(Database database) => database.Use(connection =>
    {
        if (connection.PostgreSqlVersion.Major < OldestServer)
        {
            throw Refusal($"is on PostgreSQL {connection.PostgreSqlVersion}. Use {OldestServer} or newer");
        }

        if (Ask<string>("SHOW server_encoding") is var encoding and not "UTF8")
        {
            throw Refusal($"has the encoding {encoding}, which cannot hold every name. Create one with UTF8");
        }

        if (VersionFound() == Version)
        {
            return true;
        }

        // Supervisors may all start at once. The first does the work, and the others then find it done.
        using var transaction = connection.BeginTransaction();
        Run($"SELECT pg_advisory_xact_lock({JournalSchema.ApplicationId}, 0)");
        var version = VersionFound();
        if (version == 0)
        {
            var exists = Ask<bool>($"SELECT to_regnamespace('{Database.Schema}') IS NOT NULL");
            Run($"{(exists ? "" : $"CREATE SCHEMA {Database.Schema};")} " +
                "CREATE TABLE segbot_version (version int NOT NULL); INSERT INTO segbot_version VALUES (0)");
        }

        while (version++ < Version)
        {
            Run($"{Migration(version)}; UPDATE segbot_version SET version = {version}");
        }

        transaction.Commit();
        return true;

        int VersionFound()
        {
            var tables = Ask<string[]>(
                "SELECT ARRAY(SELECT relname::text FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace " +
                $"WHERE nspname = '{Database.Schema}')");
            var found = tables.Length == 0 ? 0
                : tables.Contains("segbot_version")
                    ? Ask<int>($"SELECT coalesce(max(version), 0) FROM {Database.Schema}.segbot_version")
                : throw Refusal($"has another program's tables in the schema {Database.Schema}. Use another database");
            return found <= Version
                ? found
                : throw Refusal(
                    $"has schema version {found}, and this program knows up to {Version}. " +
                    "Install a newer SegmentRobot");
        }

        T Ask<T>(string sql)
        {
            using var command = new NpgsqlCommand(sql, connection);
            return (T)command.ExecuteScalar()!;
        }

        void Run(string sql)
        {
            using var command = new NpgsqlCommand(sql, connection);
            command.ExecuteNonQuery();
        }

        InputException Refusal(string what) => new($"The journal cannot be kept there: {database.Address} {what}.");
    });

    private static string Migration(int version)
    {
        using var file = new StreamReader(
            typeof(PostgresSchema).Assembly.GetManifestResourceStream($"postgres/{version}.sql")!);
        return file.ReadToEnd();
    }
}
