using System.Buffers;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>What begins an MQTT packet: a type, and the length of the body in up to four bytes of seven bits.</summary>
/// <param name="Bytes">The header's own length, or 0 while some of it has yet to come.</param>
/// <param name="BodyBytes">Until the header is whole, the least that the body can have.</param>
internal readonly record struct PacketHeader(byte Type, int Bytes, int BodyBytes)
{
    /// <summary>The type of a PUBLISH that is neither retained nor acknowledged.</summary>
    public const byte PlainPublish = 0x30;

    /// <summary>What a length that does not end in four bytes counts as.</summary>
    private const int Endless = 1 << 28;

    public static PacketHeader Read(ReadOnlySequence<byte> bytes)
    {
        var reader = new SequenceReader<byte>(bytes);
        reader.TryRead(out var type);
        var length = 0;
        for (var shift = 0; shift < 28; shift += 7)
        {
            if (!reader.TryRead(out var digit))
            {
                return new(type, 0, length);
            }

            length |= (digit & 0x7F) << shift;
            if (digit < 0x80)
            {
                return new(type, (int)reader.Consumed, length);
            }
        }

        return new(type, 0, Endless);
    }
}
