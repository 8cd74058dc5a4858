using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Init;

/// <summary>Guesses how others reach this machine, from its own settings and with no look-up.</summary>
internal static class ThisMachine
{
    public static IReadOnlyList<string> Hosts() => Hosts(
        from card in NetworkInterface.GetAllNetworkInterfaces()
        where card.OperationalStatus is OperationalStatus.Up or OperationalStatus.Unknown
        let settings = card.GetIPProperties()
        from unicast in settings.UnicastAddresses
        select (unicast.Address, settings.GatewayAddresses.Count > 0),
        Dns.GetHostName());

    /// <summary>
    /// An address comes first, since a site may have no name server. One with a gateway is likelier to be the real
    /// network than a container's bridge is.
    /// </summary>
    public static IReadOnlyList<string> Hosts(IEnumerable<(IPAddress Address, bool HasGateway)> addresses, string name)
    {
        var reachable =
            from each in addresses
            where each.Address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(each.Address)
            orderby each.HasGateway descending
            select each.Address.ToString();
        List<string> hosts =
        [
            .. reachable.Take(SiteSettings.MostHosts / 2).Append($"{name.Split('.')[0]}.local").Append(name)
                .Select(HostName.Read).OfType<string>().Distinct(),
        ];
        return hosts.Count > 0 ? hosts : ["127.0.0.1"];
    }
}
