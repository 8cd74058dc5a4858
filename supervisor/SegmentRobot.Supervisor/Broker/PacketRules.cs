using MQTTnet.Packets;
using MQTTnet.Protocol;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>A packet that the broker is not to see.</summary>
/// <param name="Answer">What the client is told, if anything.</param>
/// <param name="IsFinal">The connection ends.</param>
internal sealed record Refused(MqttPacket? Answer, bool IsFinal = false)
{
    public static readonly Refused WithoutAWord = new(null, IsFinal: true);
}

/// <summary>Holds one connection's packets to the limits, and to its segment's rights.</summary>
internal sealed class PacketRules(Visit visit, Doorkeeper door, Drops drops)
{
    private string? _assignedId;

    /// <summary>Null until it has asked to connect.</summary>
    public string? ClientId { get; private set; }

    /// <summary>The longest that it has promised to be silent for.</summary>
    public TimeSpan KeepAlive { get; private set; }

    private SegmentRights? Rights => visit.SerialNumber is null ? null : visit.Member!.Rights;

    /// <returns>Null if the packet passes.</returns>
    public Refused? Judge(MqttPacket packet, long bytes) => packet switch
    {
        MqttConnectPacket connect when !visit.IsAnswered => Judge(connect, bytes),
        _ when JudgeRate(bytes) is { } refused => refused,
        MqttPublishPacket publish when Rights is { } rights => Judge(publish, rights),
        MqttSubscribePacket subscribe when Rights is { } rights => Judge(subscribe, rights),
        _ => null,
    };

    /// <summary>Charges a packet to its segment's allowance.</summary>
    public Refused? JudgeRate(long bytes) => Affords(1, bytes)
        ? null
        : new(new MqttDisconnectPacket { ReasonCode = MqttDisconnectReasonCode.MessageRateTooHigh }, IsFinal: true);

    /// <summary>Goes by what a header announces, so that a packet which is too large is never buffered.</summary>
    public Refused? JudgeSize(int bytes)
    {
        if (bytes <= Payload.MaxPacketBytes)
        {
            return null;
        }

        drops.Count(Drop.Oversized);
        var reason = $"its packet of {bytes} bytes is over the limit of {Payload.MaxPacketBytes}";
        door.TurnAway(visit, Refusal.Size, reason);
        return Refused.WithoutAWord;
    }

    /// <summary>Tells an accepted client what has been decided for it.</summary>
    public void Complete(MqttConnAckPacket answer)
    {
        (answer.AssignedClientIdentifier, answer.MaximumPacketSize) = (_assignedId, Payload.MaxPacketBytes);
        answer.TopicAliasMaximum = Rights is null ? answer.TopicAliasMaximum : (ushort)0;
    }

    private static Refused Decline(MqttConnectReasonCode reason, MqttConnectReturnCode beforeMqtt5) =>
        new(new MqttConnAckPacket { ReasonCode = reason, ReturnCode = beforeMqtt5 }, IsFinal: true);

    private Refused? Judge(MqttConnectPacket connect, long bytes)
    {
        visit.IsAnswered = true;

        // Mosquitto answers so too, and before it looks for a session to take over. The doctor relies on that.
        if (connect.AuthenticationMethod is not null)
        {
            return Decline(
                MqttConnectReasonCode.BadAuthenticationMethod, MqttConnectReturnCode.ConnectionRefusedNotAuthorized);
        }

        // A client may leave its id to the broker, as mosquitto_sub does. The library would turn it away, and its own
        // way to assign an id serves only MQTT 5, which is not that tool's default.
        var id = Rights?.Name ?? (connect.ClientId is null or "" ? $"guest.{Guid.NewGuid():N}" : connect.ClientId);
        (_assignedId, connect.ClientId) = (connect.ClientId is null or "" ? id : null, id);
        ClientId = id;
        KeepAlive = connect.KeepAlivePeriod == 0 ? TimeSpan.MaxValue : TimeSpan.FromSeconds(connect.KeepAlivePeriod);
        visit.Member ??= door.MemberNamed(id);
        if (!Affords(door.Limits.PacketsPerConnect, bytes))
        {
            return Decline(
                MqttConnectReasonCode.ConnectionRateExceeded, MqttConnectReturnCode.ConnectionRefusedServerUnavailable);
        }

        if (connect.WillFlag && Rights?.MayWrite(connect.WillTopic) == false)
        {
            door.Refuse(visit, Refusal.Will, $"it may not leave a will on {Wording.Quote(connect.WillTopic ?? "")}");
            connect.WillFlag = false;
        }

        return null;
    }

    private Refused? Judge(MqttPublishPacket publish, SegmentRights rights)
    {
        // None was offered, and the broker would let an alias stand for another topic.
        publish.TopicAlias = 0;
        if (rights.MayWrite(publish.Topic))
        {
            return null;
        }

        door.Refuse(visit, Refusal.Publish, $"it may not publish on {Wording.Quote(publish.Topic ?? "")}");
        return new(publish.QualityOfServiceLevel switch
        {
            MqttQualityOfServiceLevel.AtLeastOnce => new MqttPubAckPacket
            {
                PacketIdentifier = publish.PacketIdentifier,
                ReasonCode = MqttPubAckReasonCode.NotAuthorized,
            },
            MqttQualityOfServiceLevel.ExactlyOnce => new MqttPubRecPacket
            {
                PacketIdentifier = publish.PacketIdentifier,
                ReasonCode = MqttPubRecReasonCode.NotAuthorized,
            },
            _ => null,
        });
    }

    private Refused? Judge(MqttSubscribePacket subscribe, SegmentRights rights)
    {
        if (subscribe.TopicFilters.Find(filter => !rights.MayRead(filter.Topic)) is not { } other)
        {
            return null;
        }

        door.Refuse(visit, Refusal.Subscribe, $"it may not subscribe to {Wording.Quote(other.Topic ?? "")}");
        return new(new MqttSubAckPacket
        {
            PacketIdentifier = subscribe.PacketIdentifier,
            ReasonCodes = [.. subscribe.TopicFilters.Select(_ => MqttSubscribeReasonCode.NotAuthorized)],
        });
    }

    private bool Affords(int packets, long bytes)
    {
        if (visit.Member is not { } member || member.Allowance.Take(packets, bytes, door.Now))
        {
            return true;
        }

        var (most, kibibytes) = (door.Limits.PacketsPerSecond, door.Limits.BytesPerSecond / 1024);
        door.Refuse(visit, Refusal.Rate, $"it is past the limit of {most} packets or {kibibytes} KiB a second");
        return false;
    }
}
