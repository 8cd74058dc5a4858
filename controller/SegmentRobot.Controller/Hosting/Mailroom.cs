using System.Threading.Channels;
using Google.Protobuf;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Reporting;

namespace SegmentRobot.Controller.Hosting;

/// <summary>
/// Stands between the control thread and MQTT. Messages are decoded and built on other threads, so the control thread
/// only copies values: it neither allocates nor waits for the network.
/// </summary>
internal sealed class Mailroom(ControllerIdentity identity) : IDisposable
{
    /// <summary>In each direction: several seconds of ordinary traffic.</summary>
    public const int Capacity = 64;

    private readonly AutoResetEvent _arrival = new(initialState: false);
    private readonly Channel<(Subject Subject, IMessage? Message)> _incoming =
        Channel.CreateBounded<(Subject, IMessage?)>(Capacity);

    // One queue for telemetry and the rest, so that they leave in the order of their stamps. It is not a channel, since
    // waking a task can make the waker allocate a pool thread.
    private readonly Queue<(Subject Subject, IMessage? Message, TelemetrySample Sample)> _outgoing = new(Capacity);
    private readonly AutoResetEvent _posted = new(initialState: false);

    public void Post(Subject subject, IMessage message) => Post(subject, message, default);

    public void Post(in TelemetrySample sample) => Post(Subject.Telemetry, message: null, sample);

    /// <summary>The message is null if it was retained or could not be read.</summary>
    public bool TryTake(out (Subject Subject, IMessage? Message) arrived) => _incoming.Reader.TryRead(out arrived);

    /// <summary>Returns when something arrives, or when the time has passed.</summary>
    public void Wait(TimeSpan time) => _arrival.WaitOne((int)Math.Max(0, Math.Ceiling(time.TotalMilliseconds)));

    /// <summary>Carries messages both ways over one session, until that is ended.</summary>
    public async Task ServeAsync(MqttSession session, CancellationToken ending)
    {
        try
        {
            var sending = Task.Factory.StartNew(
                () => Send(session, ending), ending, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            await Task.WhenAll(ReceiveAsync(session, ending), sending);
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // What is left over is repeated end to end, if it still matters.
        }
    }

    public void Dispose()
    {
        _arrival.Dispose();
        _posted.Dispose();
    }

    private void Post(Subject subject, IMessage? message, in TelemetrySample sample)
    {
        lock (_outgoing)
        {
            if (_outgoing.Count == Capacity)
            {
                _outgoing.Dequeue();
            }

            _outgoing.Enqueue((subject, message, sample));
        }

        _posted.Set();
    }

    private async Task ReceiveAsync(MqttSession session, CancellationToken ending)
    {
        var orders = identity.TopicOf(Subject.Inject).ToString();
        await foreach (var message in session.Inbox.ReadAllAsync(ending))
        {
            await _incoming.Writer.WriteAsync(
                message.Topic == orders
                    ? (Subject.Inject, Payload.UnpackUnlessRetained<InjectOrder>(message))
                    : (Subject.Command, Payload.UnpackUnlessRetained<Command>(message)),
                ending);
            _arrival.Set();
        }
    }

    private void Send(MqttSession session, CancellationToken ending)
    {
        using var waking = ending.Register(() => _posted.Set());
        while (_posted.WaitOne() && !ending.IsCancellationRequested)
        {
            while (NextOutgoing() is var (subject, message, sample))
            {
                session.Publish(identity.TopicOf(subject), message ?? sample.ToMessage(), identity.Encoding);
            }
        }
    }

    private (Subject, IMessage?, TelemetrySample)? NextOutgoing()
    {
        lock (_outgoing)
        {
            return _outgoing.TryDequeue(out var next) ? next : null;
        }
    }
}
