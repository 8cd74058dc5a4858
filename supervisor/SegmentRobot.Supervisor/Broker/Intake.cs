using System.Threading.Channels;
using Google.Protobuf;
using MQTTnet;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Segments;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>Takes each MQTT message to its robot's session, or counts it and drops it.</summary>
internal sealed class Intake(Drops drops)
{
    private volatile Dictionary<string, RobotHost> _robots = [];

    /// <summary>Whether a robot belongs to the fleet. One that does and is not served here is ignored.</summary>
    public Func<string, bool> IsKnown { get; set; } = _ => false;

    public void Serve(IReadOnlyList<RobotHost> robots) => _robots = robots.ToDictionary(host => host.Robot.Name);

    public async Task RunAsync(ChannelReader<MqttApplicationMessage> inbox, CancellationToken stopping)
    {
        await foreach (var message in inbox.ReadAllAsync(stopping))
        {
            if (Deliver(message) is { } cause)
            {
                drops.Count(cause);
            }
        }
    }

    private Drop? Deliver(MqttApplicationMessage packed)
    {
        if (packed.Payload.Length > Payload.MaxBytes)
        {
            return Drop.Oversized;
        }

        if (Topic.Parse(packed.Topic) is not { } topic)
        {
            return Drop.UnknownSegment;
        }

        if (!_robots.TryGetValue(topic.Robot, out var host))
        {
            return IsKnown(topic.Robot) ? null : Drop.UnknownSegment;
        }

        if (host.Robot.FindSegment(topic.Segment) is not { } segment)
        {
            return Drop.UnknownSegment;
        }

        IMessage? message = topic.Subject switch
        {
            Subject.Presence => Payload.Unpack<Presence>(packed),
            Subject.Telemetry => Payload.Unpack<Telemetry>(packed),
            Subject.Symptoms => Payload.Unpack<Symptoms>(packed),
            Subject.Result => Payload.Unpack<Result>(packed),
            _ => null,
        };
        if (message is null || !MessageRules.IsWellFormed(message))
        {
            return Drop.Malformed;
        }

        // Only presence is meant to be retained. Anything else that is, is old.
        var isReplay = packed.Retain && message is not Presence;
        return !isReplay && host.Hear(segment, message, Payload.EncodingOf(packed)) ? null : Drop.Duplicate;
    }
}
