using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Supervisor.Tests.Api;

namespace SegmentRobot.Supervisor.Tests.Broker;

/// <summary>The short way must look like any broker. A last message shows that no other is to come.</summary>
public sealed class SwitchboardTests : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly List<IMqttClient> _clients = [];
    private TestSupervisor _supervisor = null!;

    private BrokerAddress Broker => _supervisor.Listeners.Broker;

    public async Task InitializeAsync() =>
        _supervisor = await TestSupervisor.StartAsync(_folder.Root, TestSupervisor.Robot("ant"));

    public async Task DisposeAsync() => await _supervisor.DisposeAsync();

    public void Dispose()
    {
        _clients.ForEach(client => client.Dispose());
        _folder.Dispose();
    }

    [Fact]
    public async Task A_client_gets_what_matches_once_and_with_the_identifiers_of_its_subscriptions()
    {
        var (client, inbox) = await ConnectAsync("one");
        await SubscribeAsync(client, new() { Topic = "a/b" }, identifier: 4);
        await SubscribeAsync(client, new() { Topic = "a/+" }, identifier: 5);
        await SubscribeAsync(client, new() { Topic = "mine", NoLocal = true });
        await SubscribeAsync(client, new() { Topic = "gone/#" });
        await client.UnsubscribeAsync("gone/#");

        await PublishAsync(client, "a/b", "a/b/c", "mine", "gone/x");
        await client.PublishStringAsync("a/sure", "", MqttQualityOfServiceLevel.AtLeastOnce);
        await PublishAsync(client, "a/last");

        Assert.Equal(["a/b 4,5", "a/sure 5", "a/last 5"], await ReadAsync(inbox, 3));
    }

    [Fact]
    public async Task A_client_that_takes_over_an_id_has_only_its_own_subscriptions()
    {
        await SubscribeAsync((await ConnectAsync("twin")).Client, new() { Topic = "old" });
        await SubscribeAsync((await ConnectAsync("twin")).Client, new() { Topic = "#" });
        var (client, inbox) = await ConnectAsync("twin");
        await SubscribeAsync(client, new() { Topic = "new" });

        await PublishAsync((await ConnectAsync("other")).Client, "old", "new", "new");

        Assert.Equal(["new ", "new "], await ReadAsync(inbox, 2));
    }

    private static Task<MqttClientSubscribeResult> SubscribeAsync(
        IMqttClient client, MqttTopicFilter filter, uint identifier = 0) => client.SubscribeAsync(
            new MqttClientSubscribeOptions { TopicFilters = [filter], SubscriptionIdentifier = identifier });

    private static async Task PublishAsync(IMqttClient client, params string[] topics)
    {
        foreach (var topic in topics)
        {
            await client.PublishStringAsync(topic, "text");
        }
    }

    private static async Task<List<string>> ReadAsync(ChannelReader<MqttApplicationMessage> inbox, int count) =>
        await inbox.ReadAllAsync().Take(count)
            .Select(each => $"{each.Topic} {string.Join(',', each.SubscriptionIdentifiers?.Order().ToList() ?? [])}")
            .ToListAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));

    private async Task<(IMqttClient Client, ChannelReader<MqttApplicationMessage> Inbox)> ConnectAsync(string id)
    {
        var client = new MqttClientFactory().CreateMqttClient();
        var inbox = Channel.CreateUnbounded<MqttApplicationMessage>();
        _clients.Add(client);
        client.ApplicationMessageReceivedAsync += got => inbox.Writer.WriteAsync(got.ApplicationMessage).AsTask();
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer(Broker.Host, Broker.Port)
            .WithProtocolVersion(MqttProtocolVersion.V500).WithClientId(id).WithCleanStart().Build());
        return (client, inbox);
    }
}
