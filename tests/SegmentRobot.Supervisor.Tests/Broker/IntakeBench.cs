using Google.Protobuf;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Tests.Api;
using SegmentRobot.Supervisor.Tests.Journal;

namespace SegmentRobot.Supervisor.Tests.Broker;

/// <summary>An intake for the robots ant and bee, on a clock that stands, with no thread to empty its lanes.</summary>
internal sealed class IntakeBench : IDisposable
{
    private readonly JournalFile _file = new();
    private readonly SqliteJournal _journal;
    private readonly JournalWriter _writer;

    public IntakeBench()
    {
        _journal = _file.Open();
        _writer = new JournalWriter(_journal, NullLogger<JournalWriter>.Instance);
        (Ant, Bee) = (Host("ant"), Host("bee"));
        Intake = new Intake(Drops, () => Now);
        Intake.Serve([Ant, Bee]);
    }

    public TimeSpan Now { get; set; }

    public Drops Drops { get; } = new();

    public Intake Intake { get; }

    public RobotHost Ant { get; }

    public RobotHost Bee { get; }

    /// <summary>The telemetry that the robots have taken, in order.</summary>
    public List<(string Robot, uint Sequence)> Heard { get; } = [];

    public static Stamp Stamp(uint sequence) => new() { Boot = 7, Sequence = sequence, ClockSeconds = 1 };

    public static MqttApplicationMessage Report(uint sequence, string robot = "ant") =>
        Pack(robot, Subject.Telemetry, new Telemetry { Stamp = Stamp(sequence) });

    public static MqttApplicationMessage Pack(string robot, Subject subject, IMessage message) =>
        Payload.Pack(new Topic(robot, "head", subject), message, PayloadEncoding.Json);

    public void Post(params IEnumerable<MqttApplicationMessage> messages)
    {
        foreach (var message in messages)
        {
            Intake.Post(message.Topic, message.ContentType, message.Payload, message.Retain);
        }
    }

    public void DeliverAll()
    {
        while (Intake.DeliverNext(Intake.Urgent) || Intake.DeliverNext(Intake.Reports))
        {
        }
    }

    public void Dispose()
    {
        Ant.Close();
        Bee.Close();
        _writer.Dispose();
        _journal.Dispose();
        _file.Dispose();
    }

    private RobotHost Host(string name)
    {
        var host = new RobotHost(TestSupervisor.Robot(name), RobotHistory.None, _writer, (_, _, _) => { });
        host.Heard += (_, _, telemetry) => Heard.Add((name, telemetry.Stamp.Sequence));
        return host;
    }
}
