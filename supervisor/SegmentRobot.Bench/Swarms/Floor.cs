using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics;
using MQTTnet;
using MQTTnet.Formatter;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Bench.Swarms;

/// <summary>
/// The least that any journalled answer costs: a request through the same broker to a bare MQTTnet client, which
/// overwrites a few bytes of a file, waits for the disk, and replies.
/// </summary>
internal sealed class Floor : IDisposable
{
    private const string Requests = "load/floor/request";
    private const string Replies = "load/floor/reply";

    private readonly string _path;
    private readonly Stopwatch _clock;
    private readonly LightClient _asker;
    private readonly IMqttClient _answerer = new MqttClientFactory().CreateMqttClient();
    private readonly BlockingCollection<byte[]> _waiting = [];
    private Task _answering = Task.CompletedTask;
    private int _unanswered;

    public Floor(string path, Stopwatch clock) => (_path, _clock, _asker) = (path, clock, new LightClient(Hear));

    /// <summary>From the time for which a request was scheduled, until its reply has come.</summary>
    public Delays RoundTrips { get; } = new();

    /// <summary>Requests are made only while this holds.</summary>
    public bool IsOn { get; set; }

    public int Unanswered => Volatile.Read(ref _unanswered);

    public Beat Asks(double perSecond) => new(TimeSpan.FromSeconds(1 / perSecond), Ask) { Scatter = 4 };

    public async Task ConnectAsync(BrokerAddress broker, CancellationToken ending)
    {
        _answering = OwnThread.Run("floor", Answer);
        _answerer.ApplicationMessageReceivedAsync += request =>
            Task.FromResult(_waiting.TryAdd(request.ApplicationMessage.Payload.ToArray()));
        await _answerer.ConnectAsync(
            new MqttClientOptionsBuilder().WithTcpServer(broker.Host, broker.Port).WithoutPacketFragmentation()
                .WithProtocolVersion(MqttProtocolVersion.V500).WithClientId("load.floor.answerer").Build(),
            ending);
        await _answerer.SubscribeAsync(Requests, cancellationToken: ending);
        _asker.Connect(broker, "load.floor.asker", Replies);
    }

    public void Listen()
    {
        if (Unanswered > 0)
        {
            _asker.Listen();
        }
    }

    public void Dispose()
    {
        _asker.Dispose();
        _waiting.CompleteAdding();
        Task.WaitAny(_answering);
        _answerer.Dispose();
        _waiting.Dispose();
    }

    private void Ask(long number, TimeSpan due)
    {
        if (IsOn)
        {
            Interlocked.Increment(ref _unanswered);
            _asker.Publish(new MqttApplicationMessage
            {
                Topic = Requests,
                PayloadSegment = BitConverter.GetBytes(due.Ticks),
            });
        }
    }

    private void Answer()
    {
        using var file = File.OpenHandle(_path, FileMode.Create, FileAccess.Write);
        foreach (var request in _waiting.GetConsumingEnumerable())
        {
            RandomAccess.Write(file, request, fileOffset: 0);
            RandomAccess.FlushToDisk(file);
            _answerer.PublishBinaryAsync(Replies, request).GetAwaiter().GetResult();
        }
    }

    private void Hear(MqttApplicationMessage reply)
    {
        RoundTrips.Record(TimeSpan.FromTicks(BitConverter.ToInt64(reply.Payload.ToArray())), _clock.Elapsed);
        Interlocked.Decrement(ref _unanswered);
    }
}
