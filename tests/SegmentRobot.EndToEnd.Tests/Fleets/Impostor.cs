using System.Collections.Concurrent;
using MQTTnet;
using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.EndToEnd.Tests.Fleets;

/// <summary>
/// What a deposed owner would be if it did not stand down: it keeps an owner's commands to move, and later sends them
/// again with the newest echo and sequence number, so that only their epoch is wrong.
/// </summary>
internal sealed class Impostor : IDisposable
{
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentDictionary<string, Command> _moving = new();
    private readonly ConcurrentDictionary<string, Telemetry> _latest = new();
    private volatile bool _isSpeaking;
    private uint _sequence = int.MaxValue;

    public bool KnowsHowToMove => _moving.Count == 3;

    /// <summary>By segment, how many commands its controller has refused.</summary>
    public Dictionary<string, uint> Refused =>
        _latest.ToDictionary(each => each.Key, each => each.Value.RefusedCommands);

    public uint Epoch => _moving.Values.Max(command => command.Epoch);

    public uint SegmentsEpoch => _latest.Values.Min(telemetry => telemetry.Epoch);

    public async Task ListenAsync(Uri broker)
    {
        _client.ApplicationMessageReceivedAsync += received => HearAsync(received.ApplicationMessage);
        await _client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer(broker.Host, broker.Port).Build());
        await _client.SubscribeAsync(Topic.Every(Subject.Command).ToString());
        await _client.SubscribeAsync(Topic.Every(Subject.Telemetry).ToString());
    }

    public void Speak() => _isSpeaking = true;

    public void Dispose() => _client.Dispose();

    private async Task HearAsync(MqttApplicationMessage message)
    {
        var topic = Topic.Parse(message.Topic) ?? throw new InvalidDataException(message.Topic);
        if (topic.Subject == Subject.Telemetry)
        {
            var stamp = (_latest[topic.Segment] = Payload.Unpack<Telemetry>(message)!).Stamp;
            if (_isSpeaking)
            {
                var command = _moving[topic.Segment].Clone();
                (command.Boot, command.EchoSeconds, command.Sequence) = (stamp.Boot, stamp.ClockSeconds, ++_sequence);
                await _client.PublishAsync(
                    Payload.Pack(topic with { Subject = Subject.Command }, command, PayloadEncoding.Json));
            }
        }
        else if (!_isSpeaking && Payload.Unpack<Command>(message) is { Duties: [{ Bridges.Count: > 0 }, ..] } command)
        {
            _moving[topic.Segment] = command;
        }
    }
}
