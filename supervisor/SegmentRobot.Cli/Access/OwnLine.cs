using Microsoft.Extensions.DependencyInjection;
using SegmentRobot.Cli.Client;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Cli.Access;

/// <summary><c>demo</c> is a client of its own supervisor, through the same gate.</summary>
internal static class OwnLine
{
    public static Connection Open(SupervisorServer server, Role role) => new(
        server.Services.GetRequiredService<SupervisorOptions>().Site is { } site
            ? new Destination(
                server.Listeners.Grpc, server.Services.GetRequiredService<Keyring>().IssueOwn(role), site.AuthorityFile)
            : new Destination(server.Listeners.Grpc),
        robot: "");

    /// <summary>A supervisor that nobody can sign in to would only look as if it worked.</summary>
    /// <exception cref="Contracts.Files.InvalidFileException">The site's token file is damaged.</exception>
    public static void CheckTokens(SupervisorOptions options)
    {
        if (options.Site is { } site && new TokenFile(site.Folder).Read().All(token => token.Revoked is not null))
        {
            Console.Error.WriteLine(
                "segbot: Nobody has a token yet. " +
                $"Make one with: segbot token add NAME --role engineer --site {site.Folder}");
        }
    }
}
