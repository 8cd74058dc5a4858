using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.EndToEnd.Tests.Sites;

/// <summary>An MQTT client that does as the test says, allowed or not, and keeps what it hears.</summary>
internal sealed class Peer : IDisposable
{
    private readonly ConcurrentQueue<MqttApplicationMessage> _heard = [];

    private Peer() => Client.ApplicationMessageReceivedAsync += received =>
    {
        _heard.Enqueue(received.ApplicationMessage);
        return Task.CompletedTask;
    };

    public IMqttClient Client { get; } = new MqttClientFactory().CreateMqttClient();

    public IReadOnlyCollection<MqttApplicationMessage> Heard => _heard;

    public static async Task<Peer> ConnectAsync(BrokerAddress broker, Action<MqttClientOptionsBuilder>? more = null)
    {
        var options = new MqttClientOptionsBuilder().WithBroker(broker).WithProtocolVersion(MqttProtocolVersion.V500);
        more?.Invoke(options);
        var peer = new Peer();
        try
        {
            var answer = (await peer.Client.ConnectAsync(options.WithTimeout(Wait.Patience).Build())).ResultCode;
            return answer == MqttClientConnectResultCode.Success ? peer : throw new IOException($"{answer}");
        }
        catch
        {
            peer.Dispose();
            throw;
        }
    }

    public Task SubscribeAsync(string filter) => Client.SubscribeAsync(filter);

    public Task<MqttClientPublishResult> SayAsync(string topic, string text, int quality = 0) =>
        Client.PublishStringAsync(topic, text, (MqttQualityOfServiceLevel)quality);

    /// <summary>The topics on which that very text has come.</summary>
    public IEnumerable<string> TopicsOf(string text) =>
        _heard.Where(message => message.ConvertPayloadToString() == text).Select(message => message.Topic);

    public Task HearsAsync(string topic, string text) =>
        Wait.UntilAsync(() => TopicsOf(text).Contains(topic), () => $"'{text}' on {topic}");

    public Task IsCutOffAsync() => Wait.UntilAsync(() => !Client.IsConnected, () => "the broker to hang up");

    public void Dispose() => Client.Dispose();
}
