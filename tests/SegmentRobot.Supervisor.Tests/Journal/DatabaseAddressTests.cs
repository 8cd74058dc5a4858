using Npgsql;
using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Journal.Postgres;

namespace SegmentRobot.Supervisor.Tests.Journal;

/// <summary>Nothing here opens a connection.</summary>
public sealed class DatabaseAddressTests
{
    [Theory]
    [InlineData("postgresql://ada%40base@localhost:5433/cable%20laying")]
    [InlineData(" postgres://localhost/cable%20laying?port=5433&user=ada%40base\n")]
    [InlineData("Host=localhost;Port=5433;Username=ada@base;Database=cable laying")]
    [InlineData("server = localhost; port=5433; User Id=ada@base; database=\"cable laying\";")]
    [InlineData("host=localhost port=5433 user=ada@base dbname='cable laying'")]
    public void URLs_and_both_kinds_of_connection_string_read_alike(string text)
    {
        var address = DatabaseAddress.Parse(text);

        Assert.Equal("the database cable laying at localhost:5433", address.ToString());
        Assert.Equal("ada@base", address.Settings().Username);
    }

    [Theory]
    [InlineData("postgresql://[::1]/fleet", "[::1]:5432")]
    [InlineData("postgresql:///fleet", "/var/run/postgresql:5432")]
    [InlineData("postgresql://%2Ftmp/fleet", "/tmp:5432")]
    [InlineData("postgresql:///fleet?host=/run/pg", "/run/pg:5432")]
    public void A_database_on_this_machine_needs_no_TLS(string text, string place) =>
        Assert.Equal($"the database fleet at {place}", DatabaseAddress.Parse(text).ToString());

    [Theory]
    [InlineData("postgresql://db.invalid/fleet")]
    [InlineData("postgresql://db.invalid/fleet?sslmode=require")]
    [InlineData("postgresql://db.invalid/fleet?sslmode=verify-ca")]
    [InlineData("postgresql://localhost/fleet?host=db.invalid")]
    [InlineData("Host=localhost.invalid;Database=fleet;SSL Mode=Prefer")]
    public void A_database_elsewhere_is_refused_without_verified_TLS(string text) =>
        Refused(text, "sslmode=verify-full");

    [Fact]
    public void A_database_elsewhere_is_taken_with_verified_TLS()
    {
        var settings =
            DatabaseAddress.Parse("postgresql://db.invalid/a?sslmode=verify-full&sslrootcert=ca.crt").Settings();

        Assert.Equal((SslMode.VerifyFull, "ca.crt"), (settings.SslMode, settings.RootCertificate));
    }

    [Theory]
    [InlineData("postgresql://ada:hunter2@localhost/fleet", "PGPASSWORD")]
    [InlineData("postgresql://ada:hunter2/#?@localhost/fleet", "PGPASSWORD")]
    [InlineData("postgresql://localhost/fleet?password=hunter2", "PGPASSWORD")]
    [InlineData("Host=localhost;Database=fleet;Pwd=hunter2", "PGPASSWORD")]
    [InlineData("host=localhost dbname=fleet sslpassword=hunter2", "PGPASSWORD")]
    [InlineData("Host=localhost;Database=fleet;Pasword=hunter2", "not known")]
    [InlineData("Host=localhost Password=hunter2;Database=fleet", "its host")]
    [InlineData("Host=localhost;Database=fleet;Port=hunter2", "the value of port")]
    [InlineData("postgresql://localhost/fleet?hunter2", "no value")]
    [InlineData("mysql://hunter2/fleet", "no PostgreSQL URL")]
    [InlineData("postgresql://localhost", "no database")]
    [InlineData("postgresql://localhost,hunter2/fleet", "several hosts")]
    [InlineData("hunter2", "neither")]
    [InlineData("", "no database")]
    public void What_is_wrong_is_named_and_no_secret_is_repeated(string text, string cause) =>
        Assert.DoesNotContain("hunter2", Refused(text, cause), StringComparison.Ordinal);

    private static string Refused(string text, string cause)
    {
        var error = Assert.Throws<InputException>(() => DatabaseAddress.Parse(text));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        return error.ToString();
    }
}
