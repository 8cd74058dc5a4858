using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace SegmentRobot.Supervisor.Broker;

/// <param name="Identifier">The number that the client wants with each message, or 0.</param>
/// <param name="Outlet">Of the connection that began the session.</param>
internal sealed record Subscription(MqttSessionStatus Session, MqttTopicFilter Filter, uint Identifier, Outlet Outlet);

/// <summary>The embedded broker's subscriptions, by topic. Looking one up takes no lock.</summary>
internal sealed class Subscriptions
{
    /// <summary>The key of all the filters that have a wildcard. No topic is empty.</summary>
    private const string Wild = "";

    private readonly Lock _gate = new();
    private readonly ConcurrentDictionary<string, Subscription[]> _byTopic = new();
    private readonly Dictionary<string, List<Subscription>> _byClient = [];

    public Subscription[] Matching(string topic)
    {
        var matches = _byTopic.GetValueOrDefault(topic, []);
        foreach (var each in _byTopic.GetValueOrDefault(Wild, []))
        {
            if (MqttTopicFilterComparer.Compare(topic, each.Filter.Topic) == MqttTopicFilterCompareResult.IsMatch)
            {
                matches = [.. matches, each];
            }
        }

        return matches;
    }

    /// <summary>It replaces one that the client has with the same filter.</summary>
    public void Add(Subscription added)
    {
        lock (_gate)
        {
            Remove(added.Session.Id, each => each.Filter.Topic == added.Filter.Topic);
            _byClient.TryAdd(added.Session.Id, []);
            _byClient[added.Session.Id].Add(added);
            _byTopic[KeyOf(added)] = [.. _byTopic.GetValueOrDefault(KeyOf(added), []), added];
        }
    }

    public void Remove(string clientId, Predicate<Subscription> isOver)
    {
        lock (_gate)
        {
            var held = _byClient.GetValueOrDefault(clientId, []);
            foreach (var over in held.FindAll(isOver))
            {
                held.Remove(over);
                if (Array.FindAll(_byTopic[KeyOf(over)], each => each != over) is [_, ..] rest)
                {
                    _byTopic[KeyOf(over)] = rest;
                }
                else
                {
                    _byTopic.TryRemove(KeyOf(over), out _);
                }
            }

            if (held.Count == 0)
            {
                _byClient.Remove(clientId);
            }
        }
    }

    private static string KeyOf(Subscription subscription) =>
        subscription.Filter.Topic.AsSpan().ContainsAny('+', '#') ? Wild : subscription.Filter.Topic;
}
