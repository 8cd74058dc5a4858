using System.Buffers;
using System.Threading.Channels;
using Google.Protobuf;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace SegmentRobot.Contracts.Mqtt;

/// <summary>What a client says, retained, on each connect and when it goes away, cleanly or not.</summary>
internal sealed record Announcements(MqttApplicationMessage Birth, MqttApplicationMessage Will);

/// <summary>
/// One MQTT 5 connection that is kept up for ever. Nothing is queued while it is down and nothing is sent twice:
/// whatever must arrive is repeated end to end, where the sender can tell whether it still matters.
/// </summary>
internal sealed partial class MqttSession(
    BrokerAddress broker,
    string clientId,
    IReadOnlyList<Topic> subscriptions,
    Announcements? announcements,
    ILogger log)
{
    private const int QueueLength = 4096;

    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan PingPeriod = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    private readonly Channel<MqttApplicationMessage> _inbox = NewestOnly<MqttApplicationMessage>();
    private readonly Channel<(Topic, IMessage, PayloadEncoding)> _outbox =
        NewestOnly<(Topic, IMessage, PayloadEncoding)>();
    private volatile bool _connected;

    public bool IsConnected => _connected;

    public ChannelReader<MqttApplicationMessage> Inbox => _inbox.Reader;

    /// <summary>Takes each message in place of <see cref="Inbox"/>, one at a time. It must not wait.</summary>
    public Action<MqttApplicationMessage>? Receiver { private get; init; }

    /// <summary>See <see cref="FleetConnector"/>.</summary>
    public bool CarriesAFleet { private get; init; }

    /// <summary>Never blocks. The message is encoded later, on another thread, and must not be changed.</summary>
    public void Publish(Topic topic, IMessage message, PayloadEncoding encoding)
    {
        if (_connected)
        {
            _outbox.Writer.TryWrite((topic, message, encoding));
        }
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        var wait = ShortestWait;
        var complained = false;
        while (!stopping.IsCancellationRequested)
        {
            using var client = new MqttClientFactory().CreateMqttClient();
            using var connection = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            try
            {
                var lost = await ConnectAsync(client, stopping);
                (_connected, wait, complained) = (true, ShortestWait, false);
                LogConnected(clientId, broker);
                await await Task.WhenAny(
                    lost, SendAsync(client, connection.Token), PingAsync(client, connection.Token));
            }
            catch (Exception error)
            {
                if (!stopping.IsCancellationRequested && !complained)
                {
                    LogLost(clientId, broker, error.GetBaseException().Message);
                    complained = true;
                }
            }

            _connected = false;
            await connection.CancelAsync();
            while (_outbox.Reader.TryRead(out _))
            {
            }

            await (stopping.IsCancellationRequested ? LeaveAsync(client) : Task.Delay(wait, stopping))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            wait = wait * 2 < LongestWait ? wait * 2 : LongestWait;
        }

        _inbox.Writer.Complete();
    }

    private static Channel<T> NewestOnly<T>() =>
        Channel.CreateBounded<T>(
            new BoundedChannelOptions(QueueLength) { FullMode = BoundedChannelFullMode.DropOldest });

    // Steady traffic suppresses the library's own pings, so a dead peer would go unnoticed.
    private static async Task PingAsync(IMqttClient client, CancellationToken connection)
    {
        while (true)
        {
            await Task.Delay(PingPeriod, connection);
            await client.PingAsync(connection).WaitAsync(Deadline, connection);
        }
    }

    private static Task<MqttClientPublishResult> RetainAsync(
        IMqttClient client, MqttApplicationMessage message, CancellationToken deadline)
    {
        (message.Retain, message.QualityOfServiceLevel) = (true, MqttQualityOfServiceLevel.AtLeastOnce);
        return client.PublishAsync(message, deadline);
    }

    /// <summary>Returns a task that fails when the connection is lost.</summary>
    private async Task<Task> ConnectAsync(IMqttClient client, CancellationToken stopping)
    {
        var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        client.DisconnectedAsync += _ =>
            Task.FromResult(lost.TrySetException(new IOException("the connection closed")));
        var receive = Receiver ?? (message => _inbox.Writer.TryWrite(message));
        client.ApplicationMessageReceivedAsync += received =>
        {
            receive(received.ApplicationMessage);
            return Task.CompletedTask;
        };

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        deadline.CancelAfter(Deadline);
        var result = await client.ConnectAsync(Options(), deadline.Token);
        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"the broker refused the connection with {result.ResultCode}");
        }

        foreach (var topic in subscriptions)
        {
            var granted = await client.SubscribeAsync(topic.ToString(), cancellationToken: deadline.Token);
            if (granted.Items.Single().ResultCode > MqttClientSubscribeResultCode.GrantedQoS2)
            {
                throw new IOException($"the broker refused the subscription to {topic}");
            }
        }

        if (announcements is not null)
        {
            await RetainAsync(client, announcements.Birth, deadline.Token);
        }

        return lost.Task;
    }

    private MqttClientOptions Options()
    {
        var options = new MqttClientOptionsBuilder()
            .WithBroker(broker)
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithClientId(clientId)
            .WithCleanStart()
            .WithMaximumPacketSize(Payload.MaxPacketBytes)
            .WithoutPacketFragmentation();
        if (announcements?.Will is { } will)
        {
            options.WithWillTopic(will.Topic)
                .WithWillContentType(will.ContentType)
                .WithWillPayload(will.Payload.ToArray())
                .WithWillRetain();
        }

        return (CarriesAFleet ? options.WithStreamProvider(new FleetConnector()) : options).Build();
    }

    private async Task SendAsync(IMqttClient client, CancellationToken connection)
    {
        await foreach (var (topic, message, encoding) in _outbox.Reader.ReadAllAsync(connection))
        {
            await client.PublishAsync(Payload.Pack(topic, message, encoding), connection);
        }
    }

    // A broker sends no will after a clean disconnect, so the client says it itself.
    private async Task LeaveAsync(IMqttClient client)
    {
        using var deadline = new CancellationTokenSource(LongestWait);
        if (announcements is not null)
        {
            await RetainAsync(client, announcements.Will, deadline.Token);
        }

        await client.DisconnectAsync(cancellationToken: deadline.Token);
    }

    [LoggerMessage(LogLevel.Information, "{Client} is connected to {Broker}.")]
    private partial void LogConnected(string client, BrokerAddress broker);

    [LoggerMessage(LogLevel.Warning, "{Client} has no connection to {Broker} ({Cause}), and keeps trying.")]
    private partial void LogLost(string client, BrokerAddress broker, string cause);
}
