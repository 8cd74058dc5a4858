using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Journal.Postgres;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Tests.Journal;

[Collection(WithPostgres.Name)]
public sealed class PostgresAccessTests(PostgresServer server) : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_user_who_only_owns_the_database_gets_in_by_a_passfile_and_a_wrong_password_is_not_repeated()
    {
        server.Sql("postgres", $"CREATE ROLE {PostgresServer.GuardedUser} LOGIN PASSWORD 'hunter2'");
        var database = server.Create($"OWNER {PostgresServer.GuardedUser}");
        var url = $"{server.Url(database, PostgresServer.GuardedUser)}?passfile={_scratch.PathOf("pgpass")}";

        File.WriteAllText(_scratch.PathOf("pgpass"), "*:*:*:*:hunter3\n");
        Assert.DoesNotContain("hunter", Refused(url, "PGPASSWORD"), StringComparison.Ordinal);
        File.WriteAllText(_scratch.PathOf("pgpass"), "*:*:another:*:hunter2\n");
        Refused(url, "PGPASSWORD");

        File.WriteAllText(_scratch.PathOf("pgpass"), "*:*:*:*:hunter2\n");
        using var journal = PostgresJournal.Open(DatabaseAddress.Parse(url));
        journal.Append([JournalFile.Batch("ant", "one")]);
        Assert.Equal(1u, journal.LastSequence);
    }

    [Fact]
    public async Task Verified_TLS_takes_the_right_authority_and_the_right_name()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var stranger = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        await File.WriteAllTextAsync(_scratch.PathOf("ours"), CertificateFor(key));
        await File.WriteAllTextAsync(_scratch.PathOf("theirs"), CertificateFor(stranger));
        await server.UseCertificateAsync(
            await File.ReadAllTextAsync(_scratch.PathOf("ours")), key.ExportPkcs8PrivateKeyPem());
        var url = $"{server.Url(server.Create())}?sslmode=verify-full&sslrootcert={_scratch.Root}";
        var byName = url.Replace("127.0.0.1", "localhost", StringComparison.Ordinal);

        Refused($"{url}/ours", "certificate");
        Refused($"{byName}/theirs", "certificate");
        Refused($"{byName}/missing", "missing");
        using var journal = PostgresJournal.Open(DatabaseAddress.Parse($"{byName}/ours"));
        Assert.Equal(0u, journal.LastSequence);
    }

    [Fact]
    public void A_database_that_is_missing_or_cannot_hold_every_name_is_refused_with_the_remedy()
    {
        Refused(server.Url("nowhere"), "createdb");
        Refused(server.Url(server.Create("ENCODING LATIN1 TEMPLATE template0")), "UTF8");
    }

    [Fact]
    public void A_server_that_is_not_running_is_a_refusal_and_not_bad_input()
    {
        var error = Assert.Throws<RefusalException>(
            () => PostgresJournal.Open(DatabaseAddress.Parse($"host={_scratch.Root} dbname=fleet")));

        Assert.Contains("Start it", error.Message, StringComparison.Ordinal);
    }

    private static string CertificateFor(ECDsa key)
    {
        var request = new CertificateRequest("CN=database", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        request.CertificateExtensions.Add(names.Build());
        using var made = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return made.ExportCertificatePem();
    }

    private static string Refused(string url, string remedy)
    {
        var error = Assert.Throws<InputException>(() => PostgresJournal.Open(DatabaseAddress.Parse(url)));
        Assert.Contains(remedy, error.Message, StringComparison.Ordinal);
        return error.ToString();
    }
}
