using System.CommandLine;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Cli.Reporting;
using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Access;

/// <summary>These work on the site's folder, so whoever can write there decides who may do what.</summary>
internal static class TokenCommand
{
    public static Command Create() => new("token", "Give people access to a site, and take it away.")
    {
        Add(), List(), Revoke(),
    };

    private static Command Add()
    {
        var name = new Argument<string>("NAME") { Description = "The person or program, as the journal will say." };
        var role = new Option<string>("--role") { Description = $"{Roles.Choices}.", HelpName = "ROLE" };
        role.Required = true;
        var command = new Command("add", "Make a token, and print it this once.") { name, role };
        return AtSite(command, (call, file) =>
        {
            var (holder, given) = (call.Get(name).Trim(), Roles.Parse(call.Get(role)!));
            var token = file.Issue(holder, given);
            return call.Answer(Exit.Done, new { name = holder, role = given.Name(), token }, () =>
            {
                // Standard output has the token alone, so that it can go straight into a file.
                Console.Error.WriteLine($"The token of {holder}, {given.WithArticle()}. It cannot be shown again.");
                Console.WriteLine(token);
            });
        });
    }

    private static Command List()
    {
        var all = new Option<bool>("--all") { Description = "Also those that have been revoked." };
        return AtSite(new Command("list", "Show who has a token.") { all }, (call, file) =>
        {
            var tokens = file.Read().Where(token => call.Get(all) || token.Revoked is null).ToList();
            return call.Answer(Exit.Done, new { tokens = tokens.Select(Describe) }, () => Write(tokens));
        });
    }

    private static Command Revoke()
    {
        var name = new Argument<string>("NAME") { Description = "Whose token." };
        var command = new Command("revoke", "End a token at once, with its streams, pages and lease.") { name };
        return AtSite(command, (call, file) =>
        {
            var token = file.Revoke(call.Get(name));
            return call.Answer(Exit.Done, Describe(token), () => Prose.Write($"The token of {token.Name} is revoked."));
        });
    }

    private static Command AtSite(Command command, Func<Call, TokenFile, Exit> action)
    {
        var site = new Option<string>("--site")
        {
            Description = "The folder that 'segbot init' wrote. By default the current one.",
            HelpName = "DIR",
            DefaultValueFactory = _ => ".",
        };
        command.Options.Add(site);
        return command.Does(call => File.Exists(Path.Combine(call.Get(site)!, SiteLayout.Settings))
            ? action(call, new TokenFile(call.Get(site)!))
            : throw new InputException(
                $"{Wording.Quote(call.Get(site)!)} is no site's folder, or you may not read it. " +
                "Give --site the folder that 'segbot init' wrote, and run this as its owner."));
    }

    private static object Describe(IssuedToken token) => new
    {
        token.Name,
        role = token.Role.Name(),
        issued = token.Issued.UtcDateTime,
        revoked = token.Revoked?.UtcDateTime,
    };

    private static void Write(List<IssuedToken> tokens)
    {
        if (tokens.Count == 0)
        {
            Prose.Write("Nobody has a token. Make one with 'segbot token add NAME --role ROLE'.");
            return;
        }

        Columns.Write(
        [
            ["Name", "Role", "Issued", tokens.Any(token => token.Revoked is not null) ? "Revoked" : ""],
            .. tokens.Select(token => new[] { token.Name, token.Role.Name(), Time(token.Issued), Time(token.Revoked) }),
        ]);

        static string Time(DateTimeOffset? time) => $"{time?.ToLocalTime():yyyy-MM-dd HH:mm}";
    }
}
