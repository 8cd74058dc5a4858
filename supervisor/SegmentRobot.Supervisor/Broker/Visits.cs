using System.Net;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>The embedded broker's connections, held to the limits on their number.</summary>
internal sealed class Visits(BrokerLimits limits)
{
    private readonly HashSet<Visit> _open = [];

    /// <returns>Why there is no room, or null if the visit has been added.</returns>
    public string? TryAdd(Visit visit)
    {
        lock (_open)
        {
            // This machine's own clients are a supervisor, or a simulated swarm that connects all at once.
            var isLocal = IPAddress.IsLoopback(visit.Address);
            if (_open.Count >= limits.Connections)
            {
                return $"it already has its limit of {limits.Connections} connections";
            }

            if (!isLocal && _open.Count(other => !other.IsAnswered && other.Address.Equals(visit.Address))
                >= limits.HandshakesPerAddress)
            {
                return $"that address already has its limit of {limits.HandshakesPerAddress} unfinished handshakes";
            }

            _open.Add(visit);
            return null;
        }
    }

    public void Remove(Visit visit)
    {
        lock (_open)
        {
            _open.Remove(visit);
        }
    }

    public List<Visit> Where(Func<Visit, bool> isWanted)
    {
        lock (_open)
        {
            return [.. _open.Where(isWanted)];
        }
    }
}
