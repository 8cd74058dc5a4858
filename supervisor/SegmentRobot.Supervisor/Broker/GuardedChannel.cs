using System.Buffers;
using System.Diagnostics;
using System.IO.Pipelines;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http.Features;
using MQTTnet.Adapter;
using MQTTnet.AspNetCore;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>
/// Stands between a client and the embedded broker, which sees only the packets that pass. Nor does it see most of a
/// segment's messages: one under a known heading goes straight to the switchboard, for a fraction of the work.
/// </summary>
internal sealed class GuardedChannel : IMqttChannelAdapter
{
    private const int UsualPacketBytes = 1024;

    /// <summary>A connection whose socket is never empty would keep a thread of the pool from all others.</summary>
    private const int ReadsPerTurn = 64;

    private readonly ConnectionContext _connection;
    private readonly PacketRules _rules;
    private readonly Switchboard _switchboard;
    private readonly Headings _headings = new();

    public GuardedChannel(ConnectionContext connection, PacketRules rules, Switchboard switchboard)
    {
        (_connection, _rules, _switchboard) = (connection, rules, switchboard);
        PacketFormatterAdapter = new(new MqttBufferWriter(UsualPacketBytes, Payload.MaxBytes));
        Outlet = new Outlet(connection.Transport.Output, PacketFormatterAdapter);
    }

    public Outlet Outlet { get; }

    public long BytesReceived { get; private set; }

    public long BytesSent => Outlet.BytesSent;

    public X509Certificate2 ClientCertificate => _connection.Features.Get<ITlsConnectionFeature>()?.ClientCertificate!;

    public EndPoint RemoteEndPoint => _connection.RemoteEndPoint!;

    public EndPoint LocalEndPoint => _connection.LocalEndPoint!;

    public bool IsSecureConnection => _connection.Features.Get<ITlsConnectionFeature>() is not null;

    public MqttPacketFormatterAdapter PacketFormatterAdapter { get; }

    private PipeReader Input => _connection.Transport.Input;

    /// <returns>Null when the connection is to end.</returns>
    public async Task<MqttPacket> ReceivePacketAsync(CancellationToken cancellationToken)
    {
        var askedAt = Stopwatch.GetTimestamp();
        for (var reads = 1; ; reads++)
        {
            if (reads % ReadsPerTurn == 0)
            {
                await Task.Yield();
            }

            var (packet, refused) = TakePacket(await Input.ReadAsync(cancellationToken), askedAt);
            if (refused?.Answer is { } answer && MayBeSaid(answer))
            {
                await Outlet.SendAsync(answer, cancellationToken);
            }

            if (refused is null ? packet is not null : refused.IsFinal)
            {
                return refused is null ? packet! : null!;
            }
        }
    }

    public Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken)
    {
        if (packet is MqttConnAckPacket answer)
        {
            _rules.Complete(answer);
        }

        return Outlet.SendAsync(packet, cancellationToken);
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task DisconnectAsync(CancellationToken cancellationToken) => Outlet.CloseAsync();

    public void ResetStatistics() => (BytesReceived, Outlet.BytesSent) = (0, 0);

    /// <summary>The pipes are the web server's, which closes them.</summary>
    public void Dispose()
    {
    }

    /// <summary>Before MQTT 5, a broker hangs up without a word.</summary>
    private bool MayBeSaid(MqttPacket answer) =>
        answer is not MqttDisconnectPacket || PacketFormatterAdapter.ProtocolVersion == MqttProtocolVersion.V500;

    /// <summary>Gives neither if no packet is whole yet, or if the switchboard has taken it.</summary>
    private (MqttPacket? Packet, Refused? Refused) TakePacket(ReadResult read, long askedAt)
    {
        var header = PacketHeader.Read(read.Buffer);
        var length = header.Bytes + header.BodyBytes;
        var oversized = _rules.JudgeSize(header.BodyBytes);
        if (oversized is not null || header.Bytes == 0 || read.Buffer.Length < length)
        {
            Input.AdvanceTo(read.Buffer.Start, read.Buffer.End);
            return (null, oversized ?? (read.IsCompleted ? Refused.WithoutAWord : null));
        }

        var bytes = read.Buffer.Slice(0, length);
        BytesReceived += length;
        try
        {
            // The broker keeps the client's keep-alive, and so has to see one of its packets now and then.
            var mayBypass = header.Type == PacketHeader.PlainPublish
                && Stopwatch.GetElapsedTime(askedAt) < _rules.KeepAlive / 4;
            return mayBypass && _headings.Find(bytes.Slice(header.Bytes)) is { } heading
                ? (null, Bypass(heading, bytes.Slice(header.Bytes + heading.Bytes.Length), length))
                : Decode(bytes);
        }
        finally
        {
            Input.AdvanceTo(bytes.End);
        }
    }

    private Refused? Bypass(Heading heading, ReadOnlySequence<byte> payload, int packetBytes)
    {
        var refused = _rules.JudgeRate(packetBytes);
        if (refused is null)
        {
            _switchboard.Take(heading, payload, _rules.ClientId);
        }

        return refused;
    }

    private (MqttPacket? Packet, Refused? Refused) Decode(ReadOnlySequence<byte> bytes)
    {
        PacketFormatterAdapter.TryDecode(bytes, out var packet, out _, out _, out _);
        var refused = _rules.Judge(packet, bytes.Length);
        if (refused is null && packet is MqttPublishPacket publish)
        {
            _headings.Learn(publish, PacketFormatterAdapter.ProtocolVersion);
        }

        return (packet, refused);
    }
}
