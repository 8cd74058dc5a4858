using System.Collections.Concurrent;
using System.Diagnostics;
using Google.Protobuf;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Benchmarks.Recovering;

/// <summary>One more client of the broker, which takes a timestamp of each symptom, command and result.</summary>
internal sealed class Wiretap : IAsyncDisposable
{
    private readonly ConcurrentQueue<(long At, string Segment, IMessage Message)> _heard = [];
    private readonly CancellationTokenSource _ending = new();
    private readonly Task _running;

    public Wiretap(Uri broker)
    {
        var session = new MqttSession(
            BrokerAddress.Parse(broker.OriginalString),
            "wiretap",
            [Topic.Every(Subject.Symptoms), Topic.Every(Subject.Command), Topic.Every(Subject.Result)],
            announcements: null,
            NullLogger.Instance);
        _running = Task.WhenAll(session.RunAsync(_ending.Token), ListenAsync(session));
    }

    public void Forget() => _heard.Clear();

    /// <summary>Oldest first.</summary>
    public List<(long At, T Message)> Of<T>(string segment) =>
    [
        .. from each in _heard
           where each.Segment == segment && each.Message is T
           select (each.At, (T)each.Message),
    ];

    public async ValueTask DisposeAsync()
    {
        await _ending.CancelAsync();
        await _running;
        _ending.Dispose();
    }

    private async Task ListenAsync(MqttSession session)
    {
        await foreach (var message in session.Inbox.ReadAllAsync())
        {
            var (at, topic) = (Stopwatch.GetTimestamp(), Topic.Parse(message.Topic)!.Value);
            _heard.Enqueue((at, topic.Segment, topic.Subject switch
            {
                Subject.Symptoms => Payload.Unpack<Symptoms>(message)!,
                Subject.Result => Payload.Unpack<Result>(message)!,
                _ => Payload.Unpack<Command>(message)!,
            }));
        }
    }
}
