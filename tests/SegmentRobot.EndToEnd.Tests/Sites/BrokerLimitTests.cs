using System.Net;
using System.Net.Sockets;
using MQTTnet;
using MQTTnet.Exceptions;
using SegmentRobot.Supervisor.Broker;

namespace SegmentRobot.EndToEnd.Tests.Sites;

/// <summary>The embedded broker's limits, on real connections, and made small enough to be reached.</summary>
public sealed class BrokerLimitTests : IAsyncLifetime
{
    private SiteRig _rig = null!;

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => _rig.DisposeAsync();

    [Fact]
    public async Task A_flooding_segment_is_cut_off_and_kept_out_while_another_robot_loses_nothing()
    {
        await StartAsync(new() { PacketsPerSecond = 1, Burst = TimeSpan.FromSeconds(1000), PacketsPerConnect = 900 });
        using var supervisor = await Peer.ConnectAsync(_rig.ForSupervisors);
        await supervisor.SubscribeAsync("#");
        using var flooder = await Peer.ConnectAsync(_rig.For("a", "head"));
        using var other = await Peer.ConnectAsync(_rig.For("b", "head"));

        await Assert.ThrowsAnyAsync<Exception>(async () =>
        {
            for (var sent = 0; sent < 1_000_000; sent++)
            {
                await flooder.SayAsync("segbot/v1/a/head/points", "flood");
                await (sent < 50 ? other.SayAsync("segbot/v1/b/head/points", "calm") : Task.CompletedTask);
            }
        });
        await other.SayAsync("segbot/v1/b/head/points", "last");
        await supervisor.HearsAsync("segbot/v1/b/head/points", "last");

        Assert.Equal(50, supervisor.TopicsOf("calm").Count());
        Assert.InRange(supervisor.TopicsOf("flood").Count(), 50, 100 + Wait.Patience.TotalSeconds);
        var again = await Assert.ThrowsAsync<IOException>(() => Peer.ConnectAsync(_rig.For("a", "head")));
        Assert.Equal($"{MqttClientConnectResultCode.ConnectionRateExceeded}", again.Message);
        Assert.Equal(2, _rig.Listeners.Refusals.CountOf(Refusal.Rate));
        await _rig.Log.SaysAsync("refused segbot.a.head at 127.0.0.1: it is past the limit of 1 packets or 512 KiB");
    }

    [Fact]
    public async Task Large_messages_use_up_the_rate_by_their_bytes()
    {
        await StartAsync(new() { BytesPerSecond = 10, Burst = TimeSpan.FromSeconds(1000) });
        using var segment = await Peer.ConnectAsync(_rig.For("a", "head"));

        Assert.True((await segment.SayAsync("segbot/v1/a/head/points", new('x', 8000), quality: 1)).IsSuccess);
        await segment.SayAsync("segbot/v1/a/head/points", new('x', 8000));

        await segment.IsCutOffAsync();
        Assert.Equal(1, _rig.Listeners.Refusals.CountOf(Refusal.Rate));
    }

    [Fact]
    public async Task A_connection_that_says_nothing_is_closed()
    {
        await StartAsync(new() { Handshake = TimeSpan.FromMilliseconds(300) });
        using var silent = new TcpClient();

        await silent.ConnectAsync(IPAddress.Loopback, _rig.ForSegments.Port);

        await Wait.UntilAsync(() => silent.Client.Poll(0, SelectMode.SelectRead), () => "the broker to hang up");
        await _rig.Log.SaysAsync("refused 127.0.0.1: it did not finish connecting in 0.3 s");
        Assert.NotEqual(0, _rig.Listeners.Refusals.CountOf(Refusal.Handshake));
    }

    [Fact]
    public async Task A_connection_past_the_limit_is_closed_at_once()
    {
        await StartAsync(new() { Connections = 0 });

        await Assert.ThrowsAnyAsync<MqttCommunicationException>(() => Peer.ConnectAsync(_rig.For("a", "head")));

        await _rig.Log.SaysAsync("it already has its limit of 0 connections");
        Assert.NotEqual(0, _rig.Listeners.Refusals.CountOf(Refusal.Connections));
    }

    [Fact]
    public async Task Each_refusal_of_a_segment_is_counted_and_logged_with_its_name_and_cause()
    {
        await StartAsync(BrokerLimits.Default);
        using var segment = await Peer.ConnectAsync(_rig.For("a", "head"), more => more.WithWillTopic("else/where"));

        await segment.SayAsync("segbot/v1/a/tail/command", "go", quality: 1);
        await segment.SayAsync("segbot/v1/a/tail/command", "go", quality: 1);
        await segment.SubscribeAsync("#");
        await Assert.ThrowsAnyAsync<MqttCommunicationException>(() => Peer.ConnectAsync(_rig.For("driven", "head")));

        await _rig.Log.SaysAsync("none of this supervisor's robot files names 'segbot.driven.head'");
        Refusal[] causes = [Refusal.Will, Refusal.Publish, Refusal.Subscribe, Refusal.Certificate];
        Assert.Equal([1, 2, 1, 1], causes.Select(_rig.Listeners.Refusals.CountOf));
        await _rig.Log.SaysAsync("segbot.a.head at 127.0.0.1: it may not publish on 'segbot/v1/a/tail/command'");
    }

    private Task StartAsync(BrokerLimits limits) => (_rig = new SiteRig { Limits = limits }).InitializeAsync();
}
