using Grpc.Core;
using SegmentRobot.Cli.Client;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Cli.Reporting;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Access;
using Spectre.Console;

namespace SegmentRobot.Cli.Access;

internal static class LoginCommands
{
    public static Command Login()
    {
        var command = new Command(
            "login", "Check a token with a site's supervisor, and keep it for later commands. It asks for the token.");
        Destination.AddOptions(command);
        return command.Does(LoginAsync);
    }

    public static Command Logout() => new Command("logout", "Forget the stored login.").Does(call =>
    {
        var existed = StoredLogin.Delete();
        return call.Answer(Exit.Done, new { loggedOut = existed }, () => Prose.Write(existed
            ? "Logged out. The token itself is valid until 'segbot token revoke'."
            : "You were not logged in."));
    });

    private static async Task<Exit> LoginAsync(Call call)
    {
        var server = Destination.GivenServer(call) is { } address
            ? Destination.ParseAddress(address, wantsTls: true)
            : StoredLogin.Load()?.Server ?? throw new InputException(
                "Name the site's supervisor, as in: segbot login --server https://HOST:5081 --ca ca.crt");
        if (server.Scheme != Uri.UriSchemeHttps)
        {
            throw new InputException(
                $"A token is never sent in clear text. Use https://{server.Authority}; " +
                "a supervisor with no site needs no login.");
        }

        var authority = Destination.GivenAuthority(call) ?? (StoredLogin.Exists ? StoredLogin.AuthorityFile : null)
            ?? throw new InputException("Give --ca with a copy of the file ca.crt from the site's folder.");
        var token = Destination.GivenToken(call) ?? Destination.ParseToken(await AskAsync(call), "Your input");
        var destination = new Destination(server, token, authority);
        using var connection = new Connection(destination, robot: "");
        try
        {
            var bearer = await new Reception.ReceptionClient(connection.Invoker)
                .IdentifyAsync(new IdentifyRequest(), Connection.Soon.WithCancellationToken(call.Interrupted));
            new StoredLogin(server, token).Save(authority);
            var url = server.GetLeftPart(UriPartial.Authority);
            return call.Answer(Exit.Done, new { server = url, bearer.Name, bearer.Role }, () => Prose.Write(
                $"Logged in to {url} as {bearer.Name}, {Roles.Parse(bearer.Role).WithArticle()}. " +
                "Commands with no --server go there until 'segbot logout'."));
        }
        catch (RpcException error) when (!call.Interrupted.IsCancellationRequested)
        {
            return Trouble.Explain(error, destination);
        }
    }

    private static async Task<string> AskAsync(Call call)
    {
        if (Console.IsInputRedirected)
        {
            return await Task.Run(() => Console.ReadLine()?.TrimStart('\uFEFF')).WaitAsync(call.Interrupted) ?? "";
        }

        // Standard output may be going to a program.
        var terminal = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        return terminal.Profile.Capabilities.Interactive
            ? await new TextPrompt<string>("Token:").Secret().ShowAsync(terminal, call.Interrupted)
            : throw new InputException("The token cannot be asked for here. Pipe it in, or give --token-file.");
    }
}
