using System.CommandLine;
using SegmentRobot.Cli.Access;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Tests.Access;

/// <summary>The command line, as a person at a site uses it.</summary>
[Collection(SiteStation.Name)]
public sealed class LoginTests(SiteStation station) : IDisposable
{
    private readonly ScratchFolder _home = new();

    private string Server => station.Listeners.Grpc.GetLeftPart(UriPartial.Authority);

    private string[] Site => ["--site", station.Site.Folder];

    private string[] Trusting => ["--server", Server, "--ca", station.Site.AuthorityFile];

    public void Dispose()
    {
        NoLogin.Ensure();
        _home.Dispose();
    }

    [Fact]
    public async Task A_person_is_given_a_token_logs_in_stops_the_robot_and_is_revoked()
    {
        Environment.SetEnvironmentVariable("SEGBOT_CONFIG", _home.PathOf("segbot"));
        var added = await InProcess.RunAsync(["token", "add", "Ada Byron", "--role", "viewer", .. Site]);
        var login = await InProcess.RunAsync(["login", "--json", "--token-file", Save(added.Output), .. Trusting]);
        Assert.Equal(
            ("Ada Byron", "viewer", Server),
            (login.Json.Text("name"), login.Json.Text("role"), login.Json.Text("server")));
        Assert.True(OperatingSystem.IsWindows()
            || File.GetUnixFileMode(_home.PathOf("segbot/login")) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));

        Assert.Equal(0, (await InProcess.RunAsync("status")).Exit);
        Assert.Equal(0, (await InProcess.RunAsync("stop", "--server", station.Listeners.Grpc.Authority)).Exit);
        await ComplainsAsync(1, "This needs an operator, and Ada Byron is signed in as a viewer.", "resume");

        // Another CA could vouch for anyone, so it is not given the stored token.
        await ComplainsAsync(1, "needs a token", ["status", .. Trusting]);

        Assert.Equal(0, (await InProcess.RunAsync(["token", "revoke", "ada byron", .. Site])).Exit);
        await ComplainsAsync(1, "This token has been revoked", "status");
        Assert.DoesNotContain("Ada", (await InProcess.RunAsync(["token", "list", .. Site])).Output);
        var all = (await InProcess.RunAsync(["token", "list", "--all", "--json", .. Site])).Json.GetProperty("tokens");
        Assert.NotNull(all.EnumerateArray().Single(token => token.Text("name") == "Ada Byron").Text("revoked"));

        Assert.True((await InProcess.RunAsync("logout", "--json")).Json.GetProperty("loggedOut").GetBoolean());
        Assert.Empty(Directory.GetFiles(_home.PathOf("segbot")));
    }

    [Fact]
    public async Task A_supervisor_with_another_sites_certificate_is_sent_nothing()
    {
        var other = SiteWriter.Create(_home.PathOf("other"), station.Host.Robot);
        var mark = await station.ReadyAsync();
        Environment.SetEnvironmentVariable("SEGBOT_TOKEN", station.Hire(Role.Engineer).Token);

        await ComplainsAsync(1, "is not from the site of", "stop", "--server", Server, "--ca", other.AuthorityFile);
        await ComplainsAsync(1, "is not from the site of", "login", "--server", Server, "--ca", other.AuthorityFile);
        await ComplainsAsync(1, "is not trusted", "stop", "--server", Server);

        Assert.DoesNotContain(station.EventsAfter(mark), entry => entry.Kind == "stop");
        Assert.False(StoredLogin.Exists);
    }

    [Fact]
    public async Task A_slip_with_a_token_is_explained_without_repeating_it()
    {
        var (token, plain) = (station.Hire(Role.Viewer).Token, $"http://{station.Listeners.Grpc.Authority}");
        InProcess[] slips =
        [
            await ComplainsAsync(2, "in clear text", "status", "--server", plain, "--token-file", Save(token)),
            await ComplainsAsync(2, "not hold a token", ["status", "--token-file", Save(token[..^1]), .. Trusting]),
            await ComplainsAsync(2, "where a file's name belongs", ["status", "--token-file", token, .. Trusting]),
            await ComplainsAsync(2, "a name or a token", "status", "--server", $"https://a:{token}@localhost"),
            await ComplainsAsync(2, "is not understood", "login", token),
            await ComplainsAsync(2, "has no token to revoke", ["token", "revoke", token, .. Site]),
            await ComplainsAsync(1, "no token of", ["login", "--token-file", Save(TokenText.Draw()), .. Trusting]),
            await ComplainsAsync(1, "If it is a site's supervisor, use https://", "status", "--server", plain),
        ];
        Assert.All(slips, slip => Assert.DoesNotContain(token[5..20], slip.Output + slip.Errors));
    }

    [Fact]
    public async Task With_no_server_named_a_token_or_a_CA_means_the_site_on_this_machine()
    {
        List<string> servers = [];
        var command = new Command("where");
        Destination.AddOptions(command);
        command.Does(call =>
        {
            servers.Add($"{Destination.Of(call).Server}");
            return Exit.Done;
        });

        foreach (var flags in (string[][])[[], ["--ca", "ca.crt"], ["--token-file", Save(TokenText.Draw())]])
        {
            await command.Parse(flags).InvokeAsync();
        }

        Assert.Equal(["http://127.0.0.1:5081/", "https://127.0.0.1:5081/", "https://127.0.0.1:5081/"], servers);
    }

    [Fact]
    public void No_address_however_written_gives_plain_http_beyond_loopback_or_with_a_token()
    {
        string[] pieces = "http://|HTTP://|https://|localhost|127.0.0.1|[::1]|.|x|192.0.2.1|:|80|@|/|#| ".Split('|');
        var permitted = 0;
        for (var seed = 0; seed < 3000; seed++)
        {
            var random = new Random(seed);
            var token = seed % 4 == 0 ? "secret" : null;
            try
            {
                var server = Destination.ParseAddress(
                    string.Concat(random.GetItems(pieces, random.Next(5))), seed % 3 == 0);
                new Destination(server, token).Permit(server);
                Assert.True(server.Scheme == "https" || (server.IsLoopback && token is null), $"seed {seed}: {server}");
                permitted++;
            }
            catch (InputException refusal)
            {
                Assert.Matches("Use |Write it as", refusal.Message);
            }
        }

        Assert.InRange(permitted, 100, 2900);
    }

    [Fact]
    public void A_stored_login_that_is_damaged_is_never_taken_for_one_without_tls()
    {
        var token = TokenText.Prefix + new string('a', 43);
        var sound = $"https://station:5081\n{token}\n";
        Assert.Equal(token, StoredLogin.Parse(sound)?.Token);
        for (var seed = 0; seed < 1000; seed++)
        {
            var random = new Random(seed);
            var at = random.Next(sound.Length);
            var login = StoredLogin.Parse(
                sound[..at] + random.GetString("a:/@ \n", random.Next(2)) + sound[(at + 1)..]);
            Assert.True(login is null or { Server.Scheme: "https", Token.Length: 48 }, $"seed {seed}");
        }
    }

    private static async Task<InProcess> ComplainsAsync(int exit, string words, params string[] arguments)
    {
        var run = await InProcess.RunAsync(arguments);
        Assert.True(run.Exit == exit && run.Errors.Contains(words, StringComparison.Ordinal), $"{words}? {run.Errors}");
        return run;
    }

    /// <summary>As PowerShell's redirection would.</summary>
    private string Save(string token)
    {
        File.WriteAllText(_home.PathOf("token"), $"{token}\r\n", System.Text.Encoding.Unicode);
        return _home.PathOf("token");
    }
}
