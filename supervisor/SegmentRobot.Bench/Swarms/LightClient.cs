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
/// queue, timer or thread. It is for one thread, which has to ask for what has come. A lost one is not made again.
/// </summary>
internal sealed class LightClient(Action<MqttApplicationMessage> receive) : IDisposable
{
    private const int LongestPacketBytes = 8192;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? Outgoing;

    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly MqttPacketFormatterAdapter _format = new(MqttProtocolVersion.V500, new(128, LongestPacketBytes));
    private readonly byte[] _incoming = new byte[LongestPacketBytes];
    private int _filled;
    private bool _isSubscribed;

    /// <summary>Returns once the subscription is granted.</summary>
    /// <exception cref="IOException">The broker does not answer, or hangs up.</exception>
    public void Connect(BrokerAddress broker, string id, string topic)
    {
        // Only calls that return at once are made from here on, so the runtime never watches the socket.
        _socket.Connect(broker.Host, broker.Port);
        _socket.Blocking = false;
        Send(
        [
            new MqttConnectPacket { ClientId = id, CleanSession = true },
            new MqttSubscribePacket { PacketIdentifier = 1, TopicFilters = [new() { Topic = topic }] },
        ]);
        while (!_isSubscribed)
        {
            if (!_socket.Poll(Patience, SelectMode.SelectRead) || !Listen())
            {
                throw new IOException("the broker does not take the connection");
            }
        }
    }

    /// <summary>Hands over what has come, without waiting. False if nothing has.</summary>
    public bool Listen()
    {
        var count = _socket.Receive(_incoming.AsSpan(_filled), SocketFlags.None, out _);
        var unread = new ReadOnlySequence<byte>(_incoming, 0, _filled + Math.Max(0, count));
        while (count > 0 && _format.TryDecode(unread, out var packet, out var end, out _, out _))
        {
            _isSubscribed |= packet is MqttSubAckPacket;
            if (packet is MqttPublishPacket got)
            {
                receive(new() { Topic = got.Topic, ContentType = got.ContentType, Payload = got.Payload });
            }

            unread = unread.Slice(end);
        }

        unread.CopyTo(_incoming);
        _filled = (int)unread.Length;
        return count > 0;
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
        var bytes = Outgoing ??= new();
        bytes.ResetWrittenCount();
        foreach (var packet in packets)
        {
            var encoded = _format.Encode(packet);
            bytes.Write(encoded.Packet.AsSpan());
            bytes.Write(encoded.Payload.FirstSpan);
        }

        // A full socket holds the generator up, which shows as lateness.
        for (var unsent = bytes.WrittenSpan; !unsent.IsEmpty;)
        {
            unsent = unsent[Math.Max(0, _socket.Send(unsent, SocketFlags.None, out var error))..];
            if (error != SocketError.Success
                && (error != SocketError.WouldBlock || !_socket.Poll(Patience, SelectMode.SelectWrite)))
            {
                return;
            }
        }
    }
}
