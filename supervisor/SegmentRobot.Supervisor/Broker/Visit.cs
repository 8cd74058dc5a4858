using System.Net;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>A segment that the broker knows.</summary>
internal sealed record Member(SegmentRights Rights, Allowance Allowance);

/// <summary>One connection to the embedded broker, and what has been learnt of who made it.</summary>
/// <param name="cut">Ends the connection at once, from any thread.</param>
internal sealed class Visit(IPAddress address, TimeSpan began, Action cut)
{
    public IPAddress Address => address;

    public TimeSpan Began => began;

    /// <summary>Null for a supervisor, and without a site for any client that does not take a segment's id.</summary>
    public Member? Member { get; set; }

    /// <summary>Of the certificate by which a segment has proved itself. Only then do its rights bind it.</summary>
    public string? SerialNumber { get; set; }

    /// <summary>The handshake is over, whichever way it went.</summary>
    public bool IsAnswered { get; set; }

    public void Cut() => cut();

    public override string ToString() => Member is null ? $"{address}" : $"{Member.Rights.Name} at {address}";
}
