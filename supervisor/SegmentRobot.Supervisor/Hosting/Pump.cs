using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Supervisor.Broker;

namespace SegmentRobot.Supervisor.Hosting;

/// <summary>Brings the robots their inputs: the messages from the broker, and the ticks of the clock.</summary>
internal sealed class Pump : IAsyncDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly CancellationTokenSource _disconnecting = new();
    private readonly MqttSession[] _connections;
    private readonly Intake _intake;
    private volatile IReadOnlyList<RobotHost> _robots = [];
    private Task[] _inputs = [];
    private Task[] _sessions = [];

    public Pump(BrokerAddress broker, Drops drops, ILogger log)
    {
        _intake = new Intake(drops);

        // A broker drops a slow client's oldest messages, so telemetry has a connection, and a queue, of its own.
        var name = $"segbot.supervisor.{Guid.NewGuid().ToString()[..8]}";
        Topic[] topics = [Topic.Every(Subject.Symptoms), Topic.Every(Subject.Result), Topic.Every(Subject.Presence)];
        Control = new MqttSession(broker, name, topics, null, log);
        _connections = [Control, new(broker, $"{name}.telemetry", [Topic.Every(Subject.Telemetry)], null, log)];
    }

    /// <summary>The connection that commands leave by.</summary>
    public MqttSession Control { get; }

    public bool IsConnected => _connections.All(connection => connection.IsConnected);

    /// <summary>Ends only when the pump is stopped, or with the exception that broke it.</summary>
    public Task Running => Task.WhenAny(_inputs).Unwrap();

    /// <summary>From now on, these robots and no others.</summary>
    public void Serve(IReadOnlyList<RobotHost> robots)
    {
        _robots = robots;
        _intake.Serve(robots);
    }

    /// <param name="isKnown">See <see cref="Intake.IsKnown"/>.</param>
    public void Start(Func<string, bool> isKnown)
    {
        _intake.IsKnown = isKnown;
        _sessions = [.. _connections.Select(connection => Task.Run(() => connection.RunAsync(_disconnecting.Token)))];
        _inputs =
        [
            Task.Factory.StartNew(Tick, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default),
            .. _connections.Select(connection => Task.Run(() => _intake.RunAsync(connection.Inbox, _stopping.Token))),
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

    // On a thread of its own, so that a busy thread pool cannot delay the end of a lease.
    private void Tick()
    {
        while (!_stopping.Token.WaitHandle.WaitOne(Sessions.RobotSession.TickPeriod))
        {
            foreach (var host in _robots)
            {
                host.Tick();
            }
        }
    }
}
