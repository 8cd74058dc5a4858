using MQTTnet;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Bench.Swarms;

/// <summary>
/// One segment of a robot of its own that has gone mad. Its messages are junk, or bear a stamp that the supervisor
/// finds old only once it has decoded them. So none counts as received, and the swarm's own count stays exact.
/// </summary>
internal sealed class Flooder(RobotDefinition robot, FloodKind kind, PayloadEncoding encoding) : IDisposable
{
    /// <summary>Twice what a swarm of a thousand sends.</summary>
    public const int MessagesPerSecond = 20_000;

    private const int Burst = 20;

    private readonly LightClient _client = new(_ => { });
    private readonly Stamp _stamp = new() { Boot = 1, Sequence = 1 };
    private MqttApplicationMessage[] _burst = [];

    /// <summary>It floods only while this holds.</summary>
    public bool IsOn { get; set; }

    public Beat Bursts => new(TimeSpan.FromSeconds(1) * Burst / MessagesPerSecond, (_, _) =>
    {
        if (IsOn)
        {
            _client.Publish(_burst);
        }
    });

    /// <summary>Returns how many messages it has sent that the supervisor will count as received.</summary>
    public int Connect(BrokerAddress broker)
    {
        var topic = new Topic(robot.Name, robot.Segments[0].Name, Subject.Command);
        _client.Connect(broker, $"load.{robot.Name}", topic.ToString());

        var board = new LightBoard(robot.Segments[0], new Random(1));
        var telemetry = new Telemetry { Stamp = _stamp, Boards = { board.Report(0) } };
        var report = Payload.Pack(topic with { Subject = Subject.Telemetry }, telemetry, encoding);
        var symptoms = Payload.Pack(
            topic with { Subject = Subject.Symptoms },
            new Symptoms { Stamp = new(_stamp) { Boot = 2 }, Open = { new Symptom { Number = 1 } } },
            encoding);
        var junk = new MqttApplicationMessage { Topic = symptoms.Topic, Payload = report.Payload.Slice(1) };
        var repeated = kind switch { FloodKind.Telemetry => report, FloodKind.Symptoms => symptoms, _ => junk };
        _burst = [.. Enumerable.Repeat(repeated, Burst)];
        if (kind != FloodKind.Telemetry)
        {
            return 0;
        }

        _client.Publish(report);
        return 1;
    }

    public void Dispose() => _client.Dispose();
}
