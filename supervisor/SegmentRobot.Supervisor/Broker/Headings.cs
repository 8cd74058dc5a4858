using System.Buffers;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>All of a PUBLISH between its length and its payload, where that is a topic and at most a type.</summary>
internal sealed record Heading(string Topic, string? ContentType, byte[] Bytes);

/// <summary>
/// The headings under which one client has been allowed to publish. A segment sends the same few all its life, and a
/// packet that begins with the very bytes of one needs neither decoding nor judging again.
/// </summary>
internal sealed class Headings
{
    /// <summary>A segment has five topics.</summary>
    private const int Most = 8;

    private const int MostCharacters = 256;

    private readonly List<Heading> _known = [];

    /// <summary>Takes note of a packet that has passed the rules.</summary>
    public void Learn(MqttPublishPacket passed, MqttProtocolVersion version)
    {
        var (topic, type) = (passed.Topic ?? "", passed.ContentType);
        if (passed is { Retain: false, QualityOfServiceLevel: MqttQualityOfServiceLevel.AtMostOnce }
            && topic != "" && topic.Length + (type?.Length ?? 0) <= MostCharacters
            && _known.Count < Most && !_known.Exists(each => each.Topic == topic && each.ContentType == type))
        {
            var bare = new MqttPacketFormatterAdapter(version, new(MostCharacters, ushort.MaxValue))
                .Encode(new MqttPublishPacket { Topic = topic, ContentType = type }).ToArray();
            _known.Add(new Heading(topic, type, bare[PacketHeader.Read(new(bare)).Bytes..]));
        }
    }

    /// <summary>The one that begins the body of a <see cref="PacketHeader.PlainPublish"/>, if any does.</summary>
    public Heading? Find(ReadOnlySequence<byte> body)
    {
        var reader = new SequenceReader<byte>(body);
        foreach (var heading in _known)
        {
            if (reader.IsNext(heading.Bytes))
            {
                return heading;
            }
        }

        return null;
    }
}
