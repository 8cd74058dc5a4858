using SegmentRobot.Avr.Modbus;

namespace SegmentRobot.Controller.Buses;

/// <summary>
/// Answers a <see cref="PiCall"/> on a bus that this Pi only listens to. It answers in time or not at all, since the
/// caller keeps the bus free for only so long.
/// </summary>
internal sealed class PiResponder(ISerialLine line)
{
    /// <summary>One to hear the call and one to answer it end before a master takes the bus for quiet.</summary>
    public static readonly TimeSpan LongestTick = BusPath.Quiet / 2;

    /// <summary>An answer puts the blame on the uplink, so a controller first has this long to connect.</summary>
    public static readonly TimeSpan Connecting = TimeSpan.FromSeconds(10);

    private TimeSpan _listenedAt;
    private TimeSpan? _calledAt;

    /// <summary>Call it at every tick, with what has been overheard since the last.</summary>
    public void Hear(ReadOnlySpan<byte> overheard, TimeSpan now)
    {
        if (!overheard.IsEmpty)
        {
            _calledAt = overheard.EndsWith(PiCall.Question) && now - _listenedAt <= LongestTick ? now : null;
        }
        else if (now - _calledAt is { } waited && waited >= ModbusMaster.ReplyTimeout)
        {
            // Until then, the bus is kept for an ATmega's reply.
            _calledAt = null;
            if (waited <= LongestTick && now >= Connecting)
            {
                line.Send(PiCall.Answer);
            }
        }

        _listenedAt = now;
    }
}
