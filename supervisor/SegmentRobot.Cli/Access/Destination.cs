using System.CommandLine;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Cli.Access;

/// <summary>
/// Where a client command goes, and with what credentials: from the flags, else the environment, else the login.
/// </summary>
/// <param name="authorityFile">The site's CA. Without one, the system's authorities are trusted.</param>
internal sealed class Destination(Uri server, string? token = null, string? authorityFile = null)
{
    private const int LongestTokenFile = 4096;

    private static readonly string ThisMachine = $"127.0.0.1:{SupervisorOptions.DefaultGrpcPort}";
    private static readonly string DefaultServer = $"http://{ThisMachine}";

    private static readonly Option<string> ServerOption = new("--server")
    {
        Description = $"The supervisor's gRPC address. By default SEGBOT_SERVER, the login's, or {DefaultServer}.",
        HelpName = "URL",
    };

    private static readonly Option<string> TokenOption = new("--token-file")
    {
        Description = "A file that holds your token. By default the token in SEGBOT_TOKEN, or the login's.",
        HelpName = "FILE",
    };

    private static readonly Option<string> AuthorityOption = new("--ca")
    {
        Description = "The site's ca.crt. By default SEGBOT_CA, or the login's.",
        HelpName = "FILE",
    };

    public Uri Server => server;

    public string? Token => token;

    public string? AuthorityFile => authorityFile;

    public static void AddOptions(Command command)
    {
        command.Options.Add(ServerOption);
        command.Options.Add(TokenOption);
        command.Options.Add(AuthorityOption);
    }

    /// <exception cref="InputException">Something is malformed, or would cross a network in clear text.</exception>
    public static Destination Of(Call call)
    {
        var (address, token, authority) = (GivenServer(call), GivenToken(call), GivenAuthority(call));
        var isPlain = address?.StartsWith("http://", StringComparison.OrdinalIgnoreCase) == true;
        var login = isPlain || (address is not null && authority is not null) ? null : StoredLogin.Load();
        var server = address is null && login is not null
            ? login.Server
            : ParseAddress(address ?? ThisMachine, wantsTls: (token ?? authority) is not null, login?.Server);

        // The stored token goes only to a server that the stored CA vouches for.
        var destination = login is not null && authority is null && server.Scheme == Uri.UriSchemeHttps
            ? new Destination(server, token ?? login.Token, StoredLogin.AuthorityFile)
            : new Destination(server, token, authority);
        destination.Permit(server);
        return destination;
    }

    public static string? GivenServer(Call call) => call.Get(ServerOption) ?? Variable("SEGBOT_SERVER");

    public static string? GivenAuthority(Call call) => FileName(call.Get(AuthorityOption) ?? Variable("SEGBOT_CA"));

    public static string? GivenToken(Call call) =>
        FileName(call.Get(TokenOption)) is { } file ? ParseToken(TextFile.Read(file, LongestTokenFile), file)
        : Variable("SEGBOT_TOKEN") is { } set ? ParseToken(set, "SEGBOT_TOKEN")
        : null;

    public static string ParseToken(string text, string source) => TokenText.IsWellFormed(text.Trim())
        ? text.Trim()
        : throw new InputException(
            $"{source} does not hold a token. Give all of the one word that 'segbot token add' printed, " +
            $"which begins with '{TokenText.Prefix}'.");

    /// <summary>With no scheme, it is plain HTTP only on loopback and where nothing speaks of a site.</summary>
    public static Uri ParseAddress(string text, bool wantsTls, Uri? loggedIn = null)
    {
        var hasScheme = text.Contains("://", StringComparison.Ordinal);
        if (text.Contains('@') || text.Contains(TokenText.Prefix, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException("A supervisor's address cannot hold a name or a token. Use 'segbot login'.");
        }

        if (!Uri.TryCreate(hasScheme ? text : $"http://{text}", UriKind.Absolute, out var uri)
            || uri.Scheme is not ("http" or "https"))
        {
            throw new InputException(
                $"{Wording.Quote(text)} is not a supervisor's address. Write it as {DefaultServer}.");
        }

        var port = uri.IsDefaultPort && !text.EndsWith($":{uri.Port}", StringComparison.Ordinal)
            ? SupervisorOptions.DefaultGrpcPort
            : uri.Port;
        var isLoggedIn = loggedIn is not null && uri.Host == loggedIn.Host && port == loggedIn.Port;
        return !hasScheme && (wantsTls || isLoggedIn || !Loopback.Is(uri.Host))
            ? new UriBuilder(uri) { Scheme = Uri.UriSchemeHttps, Port = port }.Uri
            : uri;
    }

    /// <summary>Comes before any socket opens, for the first server and for any that it points to.</summary>
    /// <exception cref="InputException">It would be in clear text, and leave this machine or carry a token.</exception>
    public void Permit(Uri target)
    {
        if (target.Scheme == Uri.UriSchemeHttps)
        {
            return;
        }

        var address = target.GetLeftPart(UriPartial.Authority);
        if (!Loopback.Is(target.Host))
        {
            throw new InputException(
                $"{address} is plain HTTP to another machine, which is refused. Use https://{target.Authority}.");
        }

        if (token is not null)
        {
            throw new InputException(
                $"A token is never sent in clear text, and {address} has no TLS. Use https://{target.Authority} for " +
                "a site, or leave out SEGBOT_TOKEN and --token-file for a supervisor with none.");
        }
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } set ? set : null;

    /// <summary>A complaint about a file begins with its name, which must therefore be no secret.</summary>
    private static string? FileName(string? path) => path is not null && TokenText.IsWellFormed(path.Trim())
        ? throw new InputException(
            "A token stands where a file's name belongs. Put it in a file or in SEGBOT_TOKEN: " +
            "others can read a command line.")
        : path;
}
