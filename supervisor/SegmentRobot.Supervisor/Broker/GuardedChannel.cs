using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>Stands between a client and the embedded broker, which sees only the packets that pass.</summary>
internal sealed class GuardedChannel(IMqttChannelAdapter channel, PacketRules rules) : IMqttChannelAdapter
{
    public long BytesReceived => channel.BytesReceived;

    public long BytesSent => channel.BytesSent;

    public X509Certificate2 ClientCertificate => channel.ClientCertificate;

    public EndPoint RemoteEndPoint => channel.RemoteEndPoint;

    public EndPoint LocalEndPoint => channel.LocalEndPoint;

    public bool IsSecureConnection => channel.IsSecureConnection;

    public MqttPacketFormatterAdapter PacketFormatterAdapter => channel.PacketFormatterAdapter;

    /// <returns>Null when the connection is to end.</returns>
    public async Task<MqttPacket> ReceivePacketAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            var before = channel.BytesReceived;
            if (await channel.ReceivePacketAsync(cancellationToken) is not { } packet)
            {
                return null!;
            }

            if (rules.Judge(packet, channel.BytesReceived - before) is not { } refused)
            {
                return packet;
            }

            // Before MQTT 5, a broker hangs up without a word.
            if (refused.Answer is { } answer
                && (answer is not MqttDisconnectPacket
                    || PacketFormatterAdapter.ProtocolVersion == MqttProtocolVersion.V500))
            {
                await channel.SendPacketAsync(answer, cancellationToken);
            }

            if (refused.Answer is MqttConnAckPacket or MqttDisconnectPacket)
            {
                return null!;
            }
        }
    }

    public Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken)
    {
        if (packet is MqttConnAckPacket answer)
        {
            rules.Complete(answer);
        }

        return channel.SendPacketAsync(packet, cancellationToken);
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => channel.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => channel.DisconnectAsync(cancellationToken);

    public void ResetStatistics() => channel.ResetStatistics();

    public void Dispose() => channel.Dispose();
}
