using Npgsql;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Journal.Postgres;

namespace SegmentRobot.Formats.Tests.CommandLine;

/// <summary>The value of <c>--database</c>. Nothing here opens a connection.</summary>
public sealed class DatabaseProperties
{
    private const string Secret = "hunter2";

    private static readonly string[] Splinters =
        [":", "/", "//", "@", "?", "&", "=", ";", ",", "'", "\"", "[", "]", "%", "%20", "%00", "x", "-1", "99999"];

    [Fact]
    public void Any_user_and_database_read_back_from_a_URL() => Gen
        .Select(Texts.Prose, Texts.Prose, Gen.Int[1, ushort.MaxValue], (user, name, at) => ($"u{user}", $"d{name}", at))
        .Always(300, each =>
        {
            var (user, name, port) = each;
            var read = DatabaseAddress.Parse(
                $"postgresql://{Uri.EscapeDataString(user)}@localhost:{port}/{Uri.EscapeDataString(name)}").Settings();
            Assert.Equal((user, name, port), (read.Username, read.Database, read.Port));
        });

    [Fact]
    public void An_address_is_refused_or_is_on_this_machine_or_has_verified_TLS() => Texts
        .Spliced(
            [
                "postgresql://ada@localhost:5433/fleet", "postgres://[::1]/fleet?host=/run/pg&connect_timeout=5",
                "postgresql://db.invalid/fleet?sslmode=verify-full", "host=localhost port=5433 dbname='a b'",
                "Host=db.invalid;Database=fleet;SSL Mode=VerifyFull",
            ],
            Splinters)
        .AreReadOrRefused(1500, text =>
        {
            var read = DatabaseAddress.Parse(text).Settings();
            Assert.True(read.Host![0] == '/' || Loopback.Is(read.Host) || read.SslMode == SslMode.VerifyFull);
        });

    [Fact]
    public void Any_password_is_refused_and_not_repeated() => (
        from splinter in Texts.Soup(3, Splinters)
        from text in Gen.OneOf(
            $"postgresql://ada:{splinter}{Secret}@localhost/fleet",
            $"postgresql://ada:{Secret}{splinter}@localhost/fleet",
            $"postgresql://localhost/fleet?password={Secret}{splinter}",
            $"host=localhost dbname=fleet password={Secret}{splinter}",
            $"Host=localhost;Database=fleet;Password={Secret}{splinter}")
        select text)
        .Always(600, text => Assert.DoesNotContain(
            Secret, Assert.Throws<InputException>(() => DatabaseAddress.Parse(text)).ToString()));
}
