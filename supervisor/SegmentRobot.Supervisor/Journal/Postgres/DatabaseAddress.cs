using System.Data.Common;
using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Supervisor.Journal.Postgres;

/// <summary>
/// Where a PostgreSQL database is, from a URL or a connection string. No message quotes the text that was given, since
/// it may hold a password.
/// </summary>
internal sealed partial class DatabaseAddress
{
    private const string Example = "postgresql://USER@HOST:PORT/DATABASE";

    private const string NoPassword =
        "--database holds a password, which anyone on this machine could read there. " +
        "Take it out, and put it in PGPASSWORD, or in a passfile such as ~/.pgpass.";

    /// <summary>The names of libpq, where Npgsql has others.</summary>
    private static readonly Dictionary<string, string> Synonyms = new(StringComparer.OrdinalIgnoreCase)
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
    };

    private readonly string _settings;
    private readonly string _place;

    private DatabaseAddress(NpgsqlConnectionStringBuilder settings)
    {
        _settings = settings.ConnectionString;
        var host = settings.Host!.Contains(':') ? $"[{settings.Host}]" : settings.Host;
        _place = $"the database {settings.Database} at {host}:{settings.Port}";
    }

    /// <exception cref="InputException">It is malformed, holds a password, or lacks the TLS it needs.</exception>
    public static DatabaseAddress Parse(string text)
    {
        text = text.Trim();
        var settings = new NpgsqlConnectionStringBuilder { Host = "/var/run/postgresql", Timeout = 5 };
        var pairs = text.Contains("://", StringComparison.Ordinal) ? FromUrl(text) : FromKeywords(text);
        foreach (var (key, value) in pairs.Where(pair => pair.Value.Length > 0))
        {
            Set(settings, key, value);
        }

        var host = settings.Host!;
        return settings switch
        {
            { Password: not null } or { SslPassword: not null } => throw new InputException(NoPassword),
            { Database: null } => throw Malformed("it names no database"),
            _ when host.Contains(',') => throw Malformed("it names several hosts; give one that leads to the primary"),
            _ when host[0] != '/' && Uri.CheckHostName(host) == UriHostNameType.Unknown =>
                throw Malformed("its host is no name, address or socket folder"),
            { SslMode: not SslMode.VerifyFull } when host[0] != '/' && !Loopback.Is(host) => throw new InputException(
                $"The database at {Wording.Quote(host)} is not on this machine, which takes verified TLS. " +
                "Add sslmode=verify-full, and sslrootcert=FILE if its certificate is from an authority of your own."),
            _ => new DatabaseAddress(settings),
        };
    }

    /// <summary>A copy, for the caller to add to.</summary>
    public NpgsqlConnectionStringBuilder Settings() => new(_settings);

    public override string ToString() => _place;

    private static void Set(NpgsqlConnectionStringBuilder settings, string key, string value)
    {
        var name = Synonyms.GetValueOrDefault(key, key);
        var isMode = name.Replace(" ", "", StringComparison.Ordinal)
            .Equals("sslmode", StringComparison.OrdinalIgnoreCase);
        if (!settings.ContainsKey(name))
        {
            throw Malformed("it has a setting that is not known");
        }

        try
        {
            settings[name] = isMode ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
            throw Malformed($"the value of {key} is not valid");
        }
    }

    private static List<(string Key, string Value)> FromUrl(string text)
    {
        // Before the URL is parsed, because a password with an odd character would only make it malformed.
        if (PasswordInUrl().IsMatch(text))
        {
            throw new InputException(NoPassword);
        }

        if (Url().Match(text) is not { Success: true, Groups: var url })
        {
            throw Malformed("it is no PostgreSQL URL");
        }

        return
        [
            .. from key in (string[])["user", "host", "port", "dbname"]
               select (key, Uri.UnescapeDataString(url[key].Value)),
            .. from setting in url["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries)
               let parts = setting.Split('=', 2)
               select parts is [var key, var value]
                   ? (key, Uri.UnescapeDataString(value))
                   : throw Malformed("a setting has no value"),
        ];
    }

    /// <summary>As libpq writes them, with spaces between, or as .NET does, with semicolons.</summary>
    private static List<(string Key, string Value)> FromKeywords(string text)
    {
        if (SpacedKeywords().Match(text) is { Success: true, Groups: var found })
        {
            return [.. found["key"].Captures.Zip(found["value"].Captures, (key, value) => (key.Value, value.Value))];
        }

        try
        {
            var pairs = new DbConnectionStringBuilder { ConnectionString = text };
            return
            [
                .. pairs.Keys.Cast<string>()
                    .Select(key => (key, Convert.ToString(pairs[key], CultureInfo.InvariantCulture) ?? "")),
            ];
        }
        catch (ArgumentException)
        {
            throw Malformed("it is neither a URL nor a connection string");
        }
    }

    private static InputException Malformed(string why) =>
        new($"--database cannot be read: {why}. Write it as {Example}.");

    [GeneratedRegex("^[^/]*//[^/:@\\[]*:.*@", RegexOptions.Singleline)]
    private static partial Regex PasswordInUrl();

    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^/@?]*)@)?(\[(?<host>[^\]]+)\]|(?<host>[^/:?@]*))(:(?<port>[^/?]*))?" +
        @"(/(?<dbname>[^?]*))?(\?(?<query>.*))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Url();

    [GeneratedRegex(@"^((?<key>\w+)\s*=\s*('(?<value>[^']*)'|(?<value>[^\s;']+))(\s+|$))+$")]
    private static partial Regex SpacedKeywords();
}
