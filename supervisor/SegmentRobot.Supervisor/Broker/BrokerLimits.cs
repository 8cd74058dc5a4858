namespace SegmentRobot.Supervisor.Broker;

/// <summary>What the embedded broker allows. The sizes of messages are in <c>Payload</c>.</summary>
internal sealed record BrokerLimits
{
    public static readonly BrokerLimits Default = new();

    /// <summary>Four times a swarm of 1,000 segments, so that all of them can reconnect at once.</summary>
    public int Connections { get; init; } = 4096;

    /// <summary>From one other machine, so that a stranger cannot take every place by saying nothing.</summary>
    public int HandshakesPerAddress { get; init; } = 32;

    /// <summary>From the connection to an accepted CONNECT. Our own clients give up after as long.</summary>
    public TimeSpan Handshake { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>For each segment. It sends 10 at rest, 20 on a bench, and a few more for each fault.</summary>
    public int PacketsPerSecond { get; init; } = 200;

    /// <summary>For each segment: that many packets of the largest real telemetry.</summary>
    public int BytesPerSecond { get; init; } = 512 * 1024;

    /// <summary>How much of both rates may be saved up, for the backlog that follows a stall of the network.</summary>
    public TimeSpan Burst { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>What a CONNECT counts as, since a handshake costs far more than a message.</summary>
    public int PacketsPerConnect { get; init; } = 40;
}
