using MQTTnet;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>
/// A short way through the embedded broker. The library tries each message on every session that has subscribed to
/// anything, so its work grows with the square of the swarm. This delivers what is neither retained nor acknowledged
/// by an index of the subscriptions, and lets the supervisor hear and speak without a socket.
/// </summary>
internal sealed class Switchboard
{
    /// <summary>A connection whose socket is never empty would keep a thread of the pool from all others.</summary>
    private const int MessagesPerTurn = 64;

    private const string IdentifierKey = "segbot.subscription-identifier";

    [ThreadStatic]
    private static int MessagesOnThread;

    private readonly MqttServer _server;
    private readonly Subscriptions _subscriptions = new();

    /// <summary>Create it before any client connects, and after any handler that may refuse a message.</summary>
    public Switchboard(MqttServer server)
    {
        _server = server;
        server.InterceptingPublishAsync += InterceptAsync;
        server.InterceptingInboundPacketAsync += NoteIdentifierAsync;
        server.ClientSubscribedTopicAsync += AddAsync;
        server.ClientUnsubscribedTopicAsync += left =>
            RemoveAsync(left.ClientId, each => each.Filter.Topic == left.TopicFilter);
        server.SessionDeletedAsync += ended => RemoveAsync(ended.Id, each => each.Session.Items == ended.SessionItems);

        // A session that is taken over ends with no event.
        server.ClientConnectedAsync += came =>
            RemoveAsync(came.ClientId, each => each.Session.Items != came.SessionItems);
    }

    /// <summary>Each message that a client publishes, on that client's thread. A handler must not wait.</summary>
    public event Action<MqttApplicationMessage>? Published;

    /// <summary>Queues a message for its subscribers, at most once each. It never blocks.</summary>
    public void Deliver(MqttApplicationMessage message, string? senderId = null)
    {
        var matches = _subscriptions.Matching(message.Topic);
        if (matches is [{ Identifier: 0, Filter.NoLocal: false } only])
        {
            only.Session.TryEnqueueApplicationMessage(message, out _);
        }
        else if (matches.Length > 0)
        {
            DeliverToEach(matches, message, senderId);
        }
    }

    private static void DeliverToEach(Subscription[] matches, MqttApplicationMessage message, string? senderId)
    {
        foreach (var client in matches.Where(each => !(each.Filter.NoLocal && each.Session.Id == senderId))
            .GroupBy(each => each.Session.Id))
        {
            message.SubscriptionIdentifiers = [.. client.Select(each => each.Identifier).Where(id => id != 0)];
            client.First().Session.TryEnqueueApplicationMessage(message, out _);
        }
    }

    /// <summary>The event that tells of a granted subscription leaves its identifier out.</summary>
    private static Task NoteIdentifierAsync(InterceptingPacketEventArgs inbound)
    {
        if (inbound.Packet is MqttSubscribePacket subscribe)
        {
            inbound.SessionItems[IdentifierKey] = subscribe.SubscriptionIdentifier;
        }

        return Task.CompletedTask;
    }

    private async Task InterceptAsync(InterceptingPublishEventArgs publish)
    {
        if (publish is { ProcessPublish: true, ApplicationMessage: { } message })
        {
            Published?.Invoke(message);
            if (message is { Retain: false, QualityOfServiceLevel: MqttQualityOfServiceLevel.AtMostOnce })
            {
                publish.ProcessPublish = false;
                Deliver(message, publish.ClientId);
            }
        }

        if (++MessagesOnThread % MessagesPerTurn == 0)
        {
            await Task.Yield();
        }
    }

    private async Task AddAsync(ClientSubscribedTopicEventArgs granted)
    {
        // The session may have been taken over meanwhile.
        if (await _server.GetSessionAsync(granted.ClientId) is { } session && session.Items == granted.SessionItems)
        {
            _subscriptions.Add(new Subscription(session, granted.TopicFilter, (uint)session.Items[IdentifierKey]!));
        }
    }

    private Task RemoveAsync(string clientId, Predicate<Subscription> isOver)
    {
        _subscriptions.Remove(clientId, isOver);
        return Task.CompletedTask;
    }
}
