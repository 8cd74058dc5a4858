using System.Diagnostics;
using Google.Protobuf;
using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Supervisor.Broker;

namespace SegmentRobot.Supervisor.Hosting;

/// <summary>Sends a message, which must not be changed afterwards. It never blocks.</summary>
internal delegate void Publisher(Topic topic, IMessage message, PayloadEncoding encoding);

/// <summary>
/// Brings the robots their inputs: telemetry, the other messages from the broker, and the ticks of the clock. Each has
/// a thread of its own, so that neither the others nor a busy thread pool can delay it.
/// </summary>
internal sealed class Pump : IAsyncDisposable
{
    /// <summary>Waking for each report of a swarm would cost more than reading it.</summary>
    private static readonly TimeSpan ReportsGatherFor = TimeSpan.FromMilliseconds(2);

    private readonly CancellationTokenSource _stopping = new();
    private readonly CancellationTokenSource _disconnecting = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Backlog _backlog = new(action => ThreadPool.UnsafeQueueUserWorkItem(_ => action(), null));
    private readonly Intake _intake;
    private readonly Switchboard? _switchboard;
    private readonly MqttSession[] _connections = [];
    private volatile IReadOnlyList<RobotHost> _robots = [];
    private Task[] _inputs = [];
    private Task[] _sessions = [];

    /// <param name="switchboard">The way into the embedded broker, or null for an external one.</param>
    public Pump(BrokerAddress broker, Switchboard? switchboard, Drops drops, ILogger log)
    {
        _intake = new Intake(drops, () => _clock.Elapsed);
        if (switchboard is not null)
        {
            _switchboard = switchboard;
            Publish = (topic, message, encoding) => switchboard.Send(Payload.Pack(topic, message, encoding));
            return;
        }

        // A broker drops a slow client's oldest messages, so telemetry has a connection, and a queue, of its own.
        var name = $"segbot.supervisor.{Guid.NewGuid().ToString()[..8]}";
        _connections = [Connection(name, Intake.UrgentSubjects), Connection($"{name}.telemetry", [Subject.Telemetry])];
        Publish = _connections[0].Publish;

        MqttSession Connection(string id, Subject[] subjects) =>
            new(broker, id, [.. subjects.Select(Topic.Every)], null, log)
            {
                CarriesAFleet = true,
                Receiver = message => _intake.Post(message.Topic, message.ContentType, message.Payload, message.Retain),
            };
    }

    /// <summary>After each round of ticks: how late it was, and how long it took. A handler must not wait.</summary>
    public event Action<TimeSpan, TimeSpan>? Ticked;

    public Publisher Publish { get; }

    /// <summary>While messages wait, whatever is not control should do less.</summary>
    public bool IsBehind => _backlog.IsBehind;

    public bool IsConnected => _connections.All(connection => connection.IsConnected);

    /// <summary>Ends only when the pump is stopped, or with the exception that broke it.</summary>
    public Task Running => Task.WhenAny(_inputs).Unwrap();

    /// <summary>From now on, these robots get their inputs. Calls must not overlap, and the list is kept.</summary>
    public void Serve(IReadOnlyList<RobotHost> robots)
    {
        _intake.Serve(robots);
        _robots = robots;
    }

    /// <param name="isKnown">See <see cref="Intake.IsKnown"/>.</param>
    public void Start(Func<string, bool> isKnown)
    {
        _intake.IsKnown = isKnown;
        _switchboard?.Published += (topic, type, payload) => _intake.Post(topic, type, payload, isReplay: false);
        _sessions = [.. _connections.Select(connection => Task.Run(() => connection.RunAsync(_disconnecting.Token)))];
        _inputs =
        [
            OwnThread.Run("ticker", () => Ticker.Run(() => _robots, EndRound, _stopping.Token)),
            OwnThread.Run("urgent", () => Deliver(_intake.Urgent, TimeSpan.Zero)),
            OwnThread.Run("telemetry", () => Deliver(_intake.Reports, ReportsGatherFor)),
        ];
    }

    /// <summary>Ends the inputs, and leaves the connections up for the last commands.</summary>
    public async Task StopAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(_inputs).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async ValueTask DisposeAsync()
    {
        await _disconnecting.CancelAsync();
        await Task.WhenAll(_sessions);
        _stopping.Dispose();
        _disconnecting.Dispose();
    }

    private void EndRound(TimeSpan late, TimeSpan took)
    {
        _backlog.Look(_clock.Elapsed, _intake.Reports.Wait(_clock.Elapsed));
        foreach (var host in IsBehind ? _robots : [])
        {
            host.ExcuseSilence();
        }

        Ticked?.Invoke(late, took);
    }

    private void Deliver(Lane lane, TimeSpan gatherFor)
    {
        using var waking = _stopping.Token.Register(lane.Wake);
        while (!_stopping.IsCancellationRequested)
        {
            if (!_intake.DeliverNext(lane))
            {
                _stopping.Token.WaitHandle.WaitOne(gatherFor);
                lane.Await(_stopping.Token);
            }
        }
    }
}
