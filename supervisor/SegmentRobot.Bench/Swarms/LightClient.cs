using System.Buffers;
using System.Net.Sockets;
using MQTTnet;
using MQTTnet.AspNetCore;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.Bench.Swarms;

/// <summary>
/// An MQTT 5 connection of which a process can afford thousands: the library's packets on a bare socket, with no
/// queue, timer or thread. It sends on the caller's thread, and is not made again once it is lost.
/// </summary>
internal sealed class LightClient : IDisposable
{
    private const int LongestPacketBytes = 8192;

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? _outgoing;

    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly MqttPacketFormatterAdapter _format = new(MqttProtocolVersion.V500, new(128, LongestPacketBytes));
    private readonly TaskCompletionSource _subscribed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _gate = new();

    /// <summary>Returns once the subscription is granted.</summary>
    /// <param name="receive">Gets each message, one at a time.</param>
    public async Task ConnectAsync(
        BrokerAddress broker, string id, string topic, Action<MqttApplicationMessage> receive, CancellationToken ending)
    {
        await _socket.ConnectAsync(broker.Host, broker.Port, ending);
        var receiving = ReceiveAsync(topic, receive);
        Send([new MqttConnectPacket { ClientId = id, CleanSession = true }]);
        await await Task.WhenAny(_subscribed.Task, receiving).WaitAsync(ending);
    }

    /// <summary>Sends them in one write. What cannot be sent is lost, and shows in the counts.</summary>
    public void Publish(params ReadOnlySpan<MqttApplicationMessage> messages)
    {
        var packets = new MqttPacket[messages.Length];
        for (var index = 0; index < packets.Length; index++)
        {
            packets[index] = new MqttPublishPacket
            {
                Topic = messages[index].Topic,
                ContentType = messages[index].ContentType,
                Payload = messages[index].Payload,
                Retain = messages[index].Retain,
            };
        }

        Send(packets);
    }

    public void Ping() => Send([MqttPingReqPacket.Instance]);

    public void Dispose() => _socket.Dispose();

    private void Send(ReadOnlySpan<MqttPacket> packets)
    {
        lock (_gate)
        {
            var bytes = _outgoing ??= new();
            bytes.ResetWrittenCount();
            foreach (var packet in packets)
            {
                var encoded = _format.Encode(packet);
                bytes.Write(encoded.Packet.AsSpan());
                bytes.Write(encoded.Payload.FirstSpan);
            }

            _socket.Send(bytes.WrittenSpan, SocketFlags.None, out _);
        }
    }

    private async Task ReceiveAsync(string topic, Action<MqttApplicationMessage> receive)
    {
        var (buffer, filled) = (new byte[LongestPacketBytes], 0);
        while (await _socket.ReceiveAsync(buffer.AsMemory(filled)) is > 0 and var count)
        {
            var unread = new ReadOnlySequence<byte>(buffer, 0, filled + count);
            while (_format.TryDecode(unread, out var packet, out var end, out _, out _))
            {
                Take(packet, topic, receive);
                unread = unread.Slice(end);
            }

            unread.CopyTo(buffer);
            filled = (int)unread.Length;
        }

        throw new IOException("The broker has closed a connection.");
    }

    private void Take(MqttPacket packet, string topic, Action<MqttApplicationMessage> receive)
    {
        switch (packet)
        {
            case MqttPublishPacket got:
                receive(new() { Topic = got.Topic, ContentType = got.ContentType, Payload = got.Payload });
                break;
            case MqttConnAckPacket:
                Send([new MqttSubscribePacket { PacketIdentifier = 1, TopicFilters = [new() { Topic = topic }] }]);
                break;
            case MqttSubAckPacket:
                _subscribed.SetResult();
                break;
        }
    }
}
