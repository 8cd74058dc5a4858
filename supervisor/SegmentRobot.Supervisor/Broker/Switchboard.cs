using System.Buffers;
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
    private const string IdentifierKey = "segbot.subscription-identifier";
    private const string OutletKey = "segbot.outlet";

    private readonly Subscriptions _subscriptions = new();

    /// <summary>
    /// Each message that a client publishes, on that client's thread: its topic, its content type, and its payload,
    /// which is only lent. A handler must not wait.
    /// </summary>
    public event Action<string, string?, ReadOnlySequence<byte>>? Published;

    /// <summary>Call it before any client connects.</summary>
    public void Attach(MqttServer server)
    {
        server.ValidatingConnectionAsync += NoteOutletAsync;
        server.InterceptingPublishAsync += InterceptAsync;
        server.InterceptingInboundPacketAsync += NoteIdentifierAsync;
        server.ClientSubscribedTopicAsync += granted => AddAsync(server, granted);
        server.ClientUnsubscribedTopicAsync += left =>
            RemoveAsync(left.ClientId, each => each.Filter.Topic == left.TopicFilter);
        server.SessionDeletedAsync += ended => RemoveAsync(ended.Id, each => each.Session.Items == ended.SessionItems);

        // A session that is taken over ends with no event.
        server.ClientConnectedAsync += came =>
            RemoveAsync(came.ClientId, each => each.Session.Items != came.SessionItems);
    }

    /// <summary>
    /// For the supervisor's own messages. It never blocks. A segment that keeps up gets its command from this very
    /// thread, with no queue on the way.
    /// </summary>
    public void Send(MqttApplicationMessage message)
    {
        var matches = _subscriptions.Matching(message.Topic);
        if (matches is not [{ Identifier: 0, Session.PendingApplicationMessagesCount: 0 } only]
            || !only.Outlet.TrySend(PacketOf(message)))
        {
            Deliver(matches, message, senderId: null);
        }
    }

    /// <summary>For a client's message that the library has not seen. The payload is only lent.</summary>
    public void Take(Heading heading, ReadOnlySequence<byte> payload, string? senderId)
    {
        var (topic, type, _) = heading;
        Published?.Invoke(topic, type, payload);
        if (_subscriptions.Matching(topic) is { Length: > 0 } matches)
        {
            Deliver(matches, new() { Topic = topic, ContentType = type, PayloadSegment = payload.ToArray() }, senderId);
        }
    }

    private static MqttPublishPacket PacketOf(MqttApplicationMessage message) =>
        new() { Topic = message.Topic, ContentType = message.ContentType, Payload = message.Payload };

    /// <summary>Queues a message for its subscribers, at most once each.</summary>
    private static void Deliver(Subscription[] matches, MqttApplicationMessage message, string? senderId)
    {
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

    private static Task NoteOutletAsync(ValidatingConnectionEventArgs coming)
    {
        coming.SessionItems[OutletKey] = ((GuardedChannel)coming.ChannelAdapter).Outlet;
        return Task.CompletedTask;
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

    private Task InterceptAsync(InterceptingPublishEventArgs publish)
    {
        if (publish is { ProcessPublish: true, ApplicationMessage: { } message })
        {
            Published?.Invoke(message.Topic, message.ContentType, message.Payload);
            if (message is { Retain: false, QualityOfServiceLevel: MqttQualityOfServiceLevel.AtMostOnce })
            {
                publish.ProcessPublish = false;
                Deliver(_subscriptions.Matching(message.Topic), message, publish.ClientId);
            }
        }

        return Task.CompletedTask;
    }

    private async Task AddAsync(MqttServer server, ClientSubscribedTopicEventArgs granted)
    {
        // The session may have been taken over meanwhile.
        if (await server.GetSessionAsync(granted.ClientId) is { } session && session.Items == granted.SessionItems)
        {
            var (identifier, outlet) = ((uint)session.Items[IdentifierKey]!, (Outlet)session.Items[OutletKey]!);
            _subscriptions.Add(new Subscription(session, granted.TopicFilter, identifier, outlet));
        }
    }

    private Task RemoveAsync(string clientId, Predicate<Subscription> isOver)
    {
        _subscriptions.Remove(clientId, isOver);
        return Task.CompletedTask;
    }
}
