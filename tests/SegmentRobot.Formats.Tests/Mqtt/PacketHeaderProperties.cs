using SegmentRobot.Supervisor.Broker;

namespace SegmentRobot.Formats.Tests.Mqtt;

public sealed class PacketHeaderProperties
{
    private const int MostThatMqttAnnounces = (1 << 28) - 1;

    [Fact]
    public void A_header_reads_as_written_once_it_is_whole_and_never_as_more_before() => Gen
        .Select(Gen.Byte, Gen.OneOf(Gen.Int[0, 20_000], Gen.Int[0, MostThatMqttAnnounces]), Gen.Byte.Array[0, 6])
        .Always(500, each =>
        {
            var (type, length, body) = each;

            // MQTT writes a length as .NET writes a 7-bit integer.
            using var packet = new MemoryStream();
            using var writer = new BinaryWriter(packet);
            writer.Write(type);
            writer.Write7BitEncodedInt(length);
            var whole = new PacketHeader(type, (int)packet.Length, length);
            writer.Write(body);

            for (var come = 0; come <= packet.Length; come++)
            {
                var read = PacketHeader.Read(new(packet.ToArray()[..come]));
                Assert.True(come >= whole.Bytes ? read == whole : read.Bytes == 0 && read.BodyBytes <= length);
            }
        });
}
