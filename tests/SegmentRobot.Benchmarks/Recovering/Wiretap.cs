using System.Collections.Concurrent;
using System.Diagnostics;
using Google.Protobuf;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Benchmarks.Recovering;

/// <param name="At">A <see cref="Stopwatch"/> timestamp.</param>
internal sealed record Overheard(long At, string Segment, IMessage Message);

/// <summary>One more client of the broker, which notes when each symptom, command and result passes.</summary>
internal sealed class Wiretap : IAsyncDisposable
{
    private readonly ConcurrentQueue<Overheard> _heard = [];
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

    public Overheard? First<T>(string segment, long after, Func<T, bool> isWanted) => _heard.FirstOrDefault(
        each => each.At >= after && each.Segment == segment && each.Message is T message && isWanted(message));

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
            _heard.Enqueue(new Overheard(at, topic.Segment, topic.Subject switch
            {
                Subject.Symptoms => Payload.Unpack<Symptoms>(message)!,
                Subject.Result => Payload.Unpack<Result>(message)!,
                _ => Payload.Unpack<Command>(message)!,
            }));
        }
    }
}
