using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Points;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.Injection;

/// <summary>
/// Runs each robot's <see cref="InjectionRelay"/> in real time. It has an MQTT connection of its own, so that nothing
/// about an injection passes the robots' sessions but the words for the journal.
/// </summary>
internal sealed class ConnectedSegments : ICompanion, IFaultTarget
{
    private readonly Lock _gate = new();
    private readonly Lock _recording = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Dictionary<string, InjectionRelay> _relays;
    private readonly Dictionary<(string Robot, string Segment), PayloadEncoding> _encodings = [];
    private readonly ConcurrentQueue<(string Robot, string Text)> _unrecorded = new();
    private readonly Listeners _listeners;
    private readonly ILogger _log;
    private MqttSession? _mqtt;

    public ConnectedSegments(SupervisorOptions options, Listeners listeners, ILoggerFactory logs)
    {
        (_listeners, _log) = (listeners, logs.CreateLogger<ConnectedSegments>());
        _relays = options.Robots.ToDictionary(robot => robot.Name, robot => new InjectionRelay(
            robot,
            (segment, order) => Send(robot.Name, robot.Segments[segment].Name, order),
            text => _unrecorded.Enqueue((robot.Name, text))));
    }

    public FaultsReply List(RobotDefinition robot) => Step(robot.Name, (relay, now) => relay.List(now));

    public async Task<string> InjectAsync(RobotDefinition robot, InjectRequest request)
    {
        var component = robot.ParseComponent(request.Component);
        var seconds = request.HasSeconds ? request.Seconds : PointCatalogue.DefaultSeconds;
        await Step(robot.Name, (relay, now) => relay.Inject(component, request.Fault, seconds, request.Person, now));
        var end = PointCatalogue.Find(component.Part, request.Fault)!.Home == PointHome.Once
            ? "It is over when the ATmega runs again"
            : $"It clears itself in {seconds:0.##} s";
        return $"Injected: {request.Component} {request.Fault}. {end}. Diagnosis has not been told.";
    }

    public Task ClearAsync(RobotDefinition robot, Component component, string person) =>
        Step(robot.Name, (relay, now) => relay.Clear(component, person, now));

    public void AddTo(RobotStatus status, Snapshot snapshot)
    {
        lock (_gate)
        {
            _relays[status.Name].AddTo(status, _clock.Elapsed);
        }
    }

    public async Task RunAsync(Fleet fleet, CancellationToken stopping)
    {
        var name = $"segbot.supervisor.{Guid.NewGuid().ToString()[..8]}.bench";
        var mqtt = _mqtt = new MqttSession(_listeners.Broker, name, [Topic.Every(Subject.Points)], null, _log);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        Task[] work = [mqtt.RunAsync(ending.Token), ListenAsync(mqtt, fleet), TickAsync(fleet, ending.Token)];
        await Task.WhenAny(work);
        await ending.CancelAsync();
        await Task.WhenAll(work);
    }

    private async Task ListenAsync(MqttSession mqtt, Fleet fleet)
    {
        await foreach (var packed in mqtt.Inbox.ReadAllAsync())
        {
            if (Topic.Parse(packed.Topic) is { } topic
                && _relays.GetValueOrDefault(topic.Robot) is { } relay
                && relay.Robot.FindSegment(topic.Segment) is { } segment
                && Payload.UnpackUnlessRetained<PointsReport>(packed) is { } report)
            {
                lock (_gate)
                {
                    _encodings[(topic.Robot, topic.Segment)] = Payload.EncodingOf(packed);
                    relay.Hear(segment, report, _clock.Elapsed);
                }

                Record(fleet);
            }
        }
    }

    private async Task TickAsync(Fleet fleet, CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(Leases.Heartbeat);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            lock (_gate)
            {
                foreach (var relay in _relays.Values)
                {
                    relay.Tick(_clock.Elapsed);
                }
            }

            Record(fleet);
        }
    }

    // Nothing waits for the disk here: a fault must be able to end while the journal cannot be written.
    private void Record(Fleet fleet)
    {
        lock (_recording)
        {
            while (_unrecorded.TryDequeue(out var entry))
            {
                fleet.Find(entry.Robot)?.Record(EventKind.Injection, entry.Text);
            }
        }
    }

    private void Send(string robot, string segment, InjectOrder order) =>
        _mqtt?.Publish(new Topic(robot, segment, Subject.Inject), order, _encodings[(robot, segment)]);

    private T Step<T>(string robot, Func<InjectionRelay, TimeSpan, T> input)
    {
        lock (_gate)
        {
            return input(_relays[robot], _clock.Elapsed);
        }
    }
}
