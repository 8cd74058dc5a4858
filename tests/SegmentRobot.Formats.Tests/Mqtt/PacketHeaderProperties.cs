using System.IO.Pipelines;
using Microsoft.AspNetCore.Connections;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Supervisor.Broker;

namespace SegmentRobot.Formats.Tests.Mqtt;

public sealed class PacketHeaderProperties
{
    private const int MostThatMqttAnnounces = (1 << 28) - 1;

    [Fact]
    public void A_packet_is_refused_exactly_if_its_header_announces_too_much_however_it_arrives() => Gen
        .Select(
            Gen.Byte,
            Gen.OneOf(
                Gen.Int[0, 20_000],
                Gen.Int[Payload.MaxPacketBytes - 2, Payload.MaxPacketBytes + 2],
                Gen.Int[0, MostThatMqttAnnounces]),
            Gen.Byte.Array[0, 6],
            Gen.Int[1, 6])
        .Always(500, each =>
        {
            var (type, length, body, piece) = each;

            // MQTT writes a length as .NET writes a 7-bit integer.
            using var packet = new MemoryStream();
            using var writer = new BinaryWriter(packet);
            writer.Write(type);
            writer.Write7BitEncodedInt(length);
            writer.Write(body);

            Assert.Equal(length > Payload.MaxPacketBytes, IsRefused(packet.ToArray().Chunk(piece)));
        });

    private static bool IsRefused(IEnumerable<byte[]> pieces)
    {
        var pipe = new Pipe();
        var guard = new PacketSizeGuard(new Transport(pipe.Reader, pipe.Writer), _ => { });
        try
        {
            foreach (var piece in pieces)
            {
                pipe.Writer.AsStream().Write(piece);
                Assert.True(guard.TryRead(out var read));
                guard.AdvanceTo(read.Buffer.Start, read.Buffer.End);
            }

            return false;
        }
        catch (ConnectionAbortedException)
        {
            return true;
        }
    }

    private sealed record Transport(PipeReader Input, PipeWriter Output) : IDuplexPipe;
}
