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
    private Task[] _inputs = [];
    private Task[] _sessions = [];

    public Pump(BrokerAddress broker, ILogger log)
    {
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

    public void Start(IReadOnlyList<RobotHost> robots, Drops drops)
    {
        var intake = new Intake(robots, drops);
        _sessions = [.. _connections.Select(connection => Task.Run(() => connection.RunAsync(_disconnecting.Token)))];
        _inputs =
        [
            Task.Factory.StartNew(
                () => Tick(robots), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default),
            .. _connections.Select(connection => Task.Run(() => intake.RunAsync(connection.Inbox, _stopping.Token))),
        ];
    }

    /// <summary>Ends the inputs, and leaves the connections up for the last commands.</summary>
    /// <returns>False if an input had broken.</returns>
    public async Task<bool> StopAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(_inputs).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !_inputs.Any(input => input.IsFaulted);
    }

    public async ValueTask DisposeAsync()
    {
        await _disconnecting.CancelAsync();
        await Task.WhenAll(_sessions);
        _stopping.Dispose();
        _disconnecting.Dispose();
    }

    // On a thread of its own, so that a busy thread pool cannot delay the end of a lease.
    private void Tick(IReadOnlyList<RobotHost> robots)
    {
        while (!_stopping.Token.WaitHandle.WaitOne(Sessions.RobotSession.TickPeriod))
        {
            foreach (var host in robots)
            {
                host.Tick();
            }
        }
    }
}
