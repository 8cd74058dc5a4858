using System.CommandLine;
using System.Net;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Serving;

/// <summary>The flags that open a supervisor to other machines.</summary>
internal sealed class SiteFlags
{
    private readonly Option<string> _folder = new("--site")
    {
        Description = "The folder that 'segbot init' wrote. Every port then takes TLS and asks for credentials.",
        HelpName = "DIR",
    };

    private readonly Option<string> _listen = new("--listen")
    {
        Description = "Listen here as well as on 127.0.0.1; 0.0.0.0 is everywhere. Beyond loopback it needs --site.",
        HelpName = "ADDRESS",
    };

    private Site? _site;

    public SiteFlags(Command command)
    {
        command.Options.Add(_folder);
        command.Options.Add(_listen);
    }

    /// <exception cref="InputException">The folder is no site.</exception>
    public Site? Site(Call call) =>
        _site ??= call.Get(_folder) is { } folder ? Supervisor.Sites.Site.Load(folder) : null;

    public IPAddress Listen(Call call) => call.Get(_listen) switch
    {
        null or "localhost" => IPAddress.Loopback,
        var text => HostName.Address(text) ?? throw new InputException(
            $"--listen cannot be {Wording.Quote(text)}. Give an IP address of this machine with no port, " +
            "or 0.0.0.0 for all of them."),
    };
}
