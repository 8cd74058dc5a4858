using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>The causes, as <see cref="DroppedMessages"/> describes them.</summary>
internal enum Drop
{
    Malformed,
    Oversized,
    Duplicate,
    UnknownSegment,
    Shed,
    Flood,
    Unrecorded,
}

/// <summary>Counts the MQTT messages that were dropped, by cause, and those that were not.</summary>
internal sealed class Drops
{
    private readonly long[] _counts = new long[Enum.GetValues<Drop>().Length];
    private long _received;

    /// <summary>The telemetry, symptoms and results that have reached their robots' sessions.</summary>
    public long Received => Interlocked.Read(ref _received);

    public long this[Drop cause] => Interlocked.Read(ref _counts[(int)cause]);

    public void Count(Drop cause) => Interlocked.Increment(ref _counts[(int)cause]);

    public void CountReceived() => Interlocked.Increment(ref _received);

    public DroppedMessages Describe() => new()
    {
        Malformed = Capped(Drop.Malformed),
        Oversized = Capped(Drop.Oversized),
        Duplicate = Capped(Drop.Duplicate),
        UnknownSegment = Capped(Drop.UnknownSegment),
        Shed = Capped(Drop.Shed),
        Flood = Capped(Drop.Flood),
        Unrecorded = Capped(Drop.Unrecorded),
    };

    private uint Capped(Drop cause) => uint.CreateSaturating(this[cause]);
}
