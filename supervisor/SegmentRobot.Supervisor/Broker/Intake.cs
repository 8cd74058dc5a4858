using System.Buffers;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Segments;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>
/// Takes each MQTT message to its robot's session, or counts it and drops it. Telemetry waits in one lane and all else
/// in another, so that nothing waits behind telemetry. It owns no thread.
/// </summary>
internal sealed class Intake(Drops drops, Func<TimeSpan> clock)
{
    /// <summary>A command echoes the latest report. If that were much older, the segment would find it late.</summary>
    public static readonly TimeSpan ShedAfter = Leases.Segment - Leases.Heartbeat;

    public static readonly Subject[] UrgentSubjects = [Subject.Symptoms, Subject.Result, Subject.Presence];

    private volatile Dictionary<string, (Subject Subject, Lane.Box Box)> _topics = [];
    private volatile HashSet<string> _served = [];

    public Lane Urgent { get; } = new(TimeSpan.MaxValue, Drop.Flood, drops);

    public Lane Reports { get; } = new(ShedAfter, Drop.Shed, drops);

    /// <summary>Whether a robot belongs to the fleet. One that does and is not served here is ignored.</summary>
    public Func<string, bool> IsKnown { get; set; } = _ => false;

    /// <summary>From now on, messages go to these robots. What waits for one that stays keeps its place.</summary>
    public void Serve(IReadOnlyList<RobotHost> robots)
    {
        Dictionary<string, (Subject, Lane.Box)> topics = [];
        foreach (var host in robots)
        {
            foreach (var (index, segment) in host.Robot.Segments.Index())
            {
                Add([Subject.Telemetry]);
                Add(UrgentSubjects);

                void Add(Subject[] subjects)
                {
                    var kept = _topics.GetValueOrDefault(TopicOf(subjects[0])).Box;
                    var box = kept?.Host == host ? kept : new Lane.Box(host, index);
                    Array.ForEach(subjects, subject => topics[TopicOf(subject)] = (subject, box));
                }

                string TopicOf(Subject subject) => new Topic(host.Robot.Name, segment.Name, subject).ToString();
            }
        }

        _topics = topics;
        _served = [.. robots.Select(host => host.Robot.Name)];
    }

    /// <summary>For any thread. It neither decodes nor waits for a robot, and ignores other topics.</summary>
    public void Post(string topic, string? contentType, ReadOnlySequence<byte> payload, bool isReplay)
    {
        var isKnown = _topics.TryGetValue(topic, out var route);
        if (!isKnown && !IsMeantForUs(topic))
        {
            return;
        }

        if (payload.Length > Payload.MaxBytes || !isKnown)
        {
            drops.Count(payload.Length > Payload.MaxBytes ? Drop.Oversized : Drop.UnknownSegment);
            return;
        }

        (route.Subject == Subject.Telemetry ? Reports : Urgent)
            .Post(route.Box, new Letter(route.Subject, Payload.EncodingOf(contentType), isReplay, clock()), payload);
    }

    /// <summary>Delivers the message whose turn it is. False if none waits. One thread serves a lane.</summary>
    public bool DeliverNext(Lane lane)
    {
        if (lane.Take(clock()) is not var (from, letter))
        {
            return false;
        }

        if (Deliver(from, letter) is { } cause)
        {
            drops.Count(cause);
        }
        else if (letter.Subject != Subject.Presence)
        {
            drops.CountReceived();
        }

        return true;
    }

    private static Drop? Deliver(Lane.Box from, Letter letter)
    {
        if (letter.Open() is not { } message || !MessageRules.IsWellFormed(message))
        {
            return Drop.Malformed;
        }

        // Only presence is meant to be retained. Anything else that is, is old.
        var isOld = letter.IsReplay && message is not Presence;
        return !isOld && from.Host.Hear(from.Segment, message, letter.Encoding) ? null : Drop.Duplicate;
    }

    private bool IsMeantForUs(string text) => Topic.Parse(text) is { } topic
        && (topic.Subject == Subject.Telemetry || UrgentSubjects.Contains(topic.Subject))
        && (_served.Contains(topic.Robot) || !IsKnown(topic.Robot));
}
