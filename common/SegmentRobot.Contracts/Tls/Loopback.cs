using System.Net;

namespace SegmentRobot.Contracts.Tls;

/// <summary>Tells the addresses that never leave this machine, and so need no TLS, from all others.</summary>
internal static class Loopback
{
    /// <summary>Asks no name server: whoever answered could make any name look local.</summary>
    public static bool Is(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
