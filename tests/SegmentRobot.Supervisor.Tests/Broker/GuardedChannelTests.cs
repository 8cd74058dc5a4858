using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.Tests.Api;

namespace SegmentRobot.Supervisor.Tests.Broker;

/// <summary>One certified segment's connection, with pipes for a socket and the test in the broker's place.</summary>
public sealed class GuardedChannelTests : IDisposable
{
    private const string Own = "segbot/v1/r/head/telemetry";

    private readonly Pipe _in = new(new(pauseWriterThreshold: 0));
    private readonly Pipe _out = new();
    private readonly MqttPacketFormatterAdapter _format = new(MqttProtocolVersion.V500, new(256, ushort.MaxValue));
    private readonly Refusals _refusals = new();
    private readonly List<string> _switched = [];
    private readonly GuardedChannel _channel;

    public GuardedChannelTests()
    {
        var log = new RefusalLog(_refusals, NullLogger.Instance);
        var door = new Doorkeeper([TestSupervisor.Robot("r")], null, BrokerLimits.Default, log, TimeProvider.System);
        var visit = new Visit(IPAddress.Loopback, TimeSpan.Zero, () => { });
        (visit.Member, visit.SerialNumber) = (door.MemberNamed("segbot.r.head"), "01");
        var switchboard = new Switchboard();
        switchboard.Published += (_, type, payload) => _switched.Add($"{type} {Encoding.UTF8.GetString(payload)}");
        var connection = new DefaultConnectionContext { Transport = new Transport(_in.Reader, _out.Writer) };
        _channel = new GuardedChannel(connection, new PacketRules(visit, door, new Drops()), switchboard);
    }

    public void Dispose() => _channel.Dispose();

    [Fact]
    public async Task Only_a_plain_message_under_a_heading_that_has_passed_goes_round_the_broker()
    {
        var retained = Message(Own, "retained");
        retained.Retain = true;

        var seen = await PlayAsync(
            Message(Own, "first"), Message(Own, "second"), retained, Message(Own, "typed", "a/b"),
            Message(Own, "third"), Message(Own, "typed again", "a/b"), Message(Own, ""));

        Assert.Equal(["first", "retained", "typed"], seen);
        Assert.Equal([" second", " third", "a/b typed again", " "], _switched);
    }

    [Theory]
    [InlineData("segbot/v1/other/head/telemetry")]
    [InlineData(Own + "/more")]
    public async Task A_forbidden_topic_is_refused_every_time(string topic)
    {
        var seen = await PlayAsync(Message(Own, "mine"), Message(topic, "one"), Message(topic, "two"));

        Assert.Equal(["mine"], seen);
        Assert.Equal((0, 2), (_switched.Count, _refusals.CountOf(Refusal.Publish)));
    }

    [Fact]
    public async Task Messages_that_go_round_the_broker_count_against_the_rate()
    {
        await PlayAsync([.. Enumerable.Repeat(Message(Own, "x"), 20_000)]);

        Assert.InRange(_switched.Count, 1, 19_000);
        Assert.Equal(1, _refusals.CountOf(Refusal.Rate));
    }

    [Fact]
    public async Task The_broker_sees_a_message_once_a_quarter_of_the_keep_alive_has_gone_by()
    {
        await SendAsync(new MqttConnectPacket { ClientId = "any", KeepAlivePeriod = 1 }, Message(Own, "first"));
        await _channel.ReceivePacketAsync(default);
        await _channel.ReceivePacketAsync(default);

        var next = _channel.ReceivePacketAsync(default);
        await Task.Delay(300);
        await SendAsync(Message(Own, "late"));
        await _in.Writer.CompleteAsync();

        Assert.IsType<MqttPublishPacket>(await next);
    }

    [Theory]
    [InlineData("30808010", 0)] // Exactly 256 KiB, which never come.
    [InlineData("30FF", 0)] // The length is still on its way.
    [InlineData("30818010", 1)] // One byte over.
    [InlineData("10FFFFFF7F", 1)] // The most that MQTT can announce, in a client's first packet.
    [InlineData("3080808080", 1)] // A length with no end.
    public async Task A_packet_that_is_too_large_is_refused_on_its_header_alone(string header, int refusals)
    {
        await _in.Writer.WriteAsync(Convert.FromHexString(header));
        await _in.Writer.CompleteAsync();

        Assert.Null(await _channel.ReceivePacketAsync(default));
        Assert.Equal(refusals, _refusals.CountOf(Refusal.Size));
    }

    [Fact]
    public async Task A_client_that_does_not_read_holds_up_no_sender_and_can_be_closed()
    {
        await PlayAsync();
        var large = Message(Own, new string('x', 20_000));

        var sent = Enumerable.Range(0, 100).Count(_ => _channel.Outlet.TrySend(large));
        await _channel.Outlet.CloseAsync().WaitAsync(TimeSpan.FromMinutes(1));

        Assert.InRange(sent, 1, 5);
        Assert.False(_channel.Outlet.TrySend(large));
    }

    private static MqttPublishPacket Message(string topic, string text, string? type = null) =>
        new() { Topic = topic, ContentType = type, PayloadSegment = Encoding.UTF8.GetBytes(text) };

    /// <summary>Connects, sends and hangs up. Returns the payloads that reached the broker.</summary>
    private async Task<List<string>> PlayAsync(params MqttPacket[] packets)
    {
        await SendAsync([new MqttConnectPacket { ClientId = "any" }, .. packets]);
        await _in.Writer.CompleteAsync();
        Assert.IsType<MqttConnectPacket>(await _channel.ReceivePacketAsync(default));
        List<string> seen = [];
        while (await _channel.ReceivePacketAsync(default) is MqttPublishPacket publish)
        {
            seen.Add(Encoding.UTF8.GetString(publish.Payload));
        }

        return seen;
    }

    private async Task SendAsync(params MqttPacket[] packets)
    {
        Array.ForEach(packets, packet => _in.Writer.Write(_format.Encode(packet).ToArray()));
        await _in.Writer.FlushAsync();
    }

    private sealed record Transport(PipeReader Input, PipeWriter Output) : IDuplexPipe;
}
