using System.Threading.Channels;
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

public sealed class IntakeTests
{
    [Fact]
    public async Task New_messages_in_either_encoding_are_taken_up_to_the_size_limit() => Assert.Equal(
        new DroppedMessages(),
        await DroppedOfAsync(Report(1), Report(2, PayloadEncoding.Binary), Padded(Report(5), Payload.MaxBytes)));

    [Fact]
    public async Task A_repeated_reordered_or_retained_report_is_a_duplicate()
    {
        var retained = Report(9);
        retained.Retain = true;

        Assert.Equal(new() { Duplicate = 3 }, await DroppedOfAsync(Report(2), Report(2), Report(1), retained));
    }

    [Fact]
    public async Task A_message_that_is_dropped_does_not_use_up_its_sequence_number()
    {
        var dropped = await DroppedOfAsync(
            Padded(Report(1), Payload.MaxBytes + 1),
            Report(1, clockSeconds: double.NaN),
            Report(1, PayloadEncoding.Binary, double.PositiveInfinity),
            Report(1, robot: "bee"),
            Report(1, segment: "fin"),
            Report(1));

        Assert.Equal(new() { Oversized = 1, Malformed = 2, UnknownSegment = 2 }, dropped);
    }

    private static MqttApplicationMessage Report(
        uint sequence,
        PayloadEncoding encoding = PayloadEncoding.Json,
        double clockSeconds = 1,
        string robot = "ant",
        string segment = "head") => Payload.Pack(
            new Topic(robot, segment, Subject.Telemetry),
            new Telemetry { Stamp = new Stamp { Boot = 7, Sequence = sequence, ClockSeconds = clockSeconds } },
            encoding);

    private static MqttApplicationMessage Padded(MqttApplicationMessage json, int bytes) =>
        new MqttApplicationMessageBuilder().WithTopic(json.Topic)
            .WithPayload(json.ConvertPayloadToString().PadRight(bytes))
            .Build();

    private static async Task<DroppedMessages> DroppedOfAsync(params MqttApplicationMessage[] messages)
    {
        using var file = new JournalFile();
        using var journal = file.Open();
        using var writer = new JournalWriter(journal, NullLogger<JournalWriter>.Instance);
        var neverConnected = new MqttSession(new("127.0.0.1", 0), "test", [], null, NullLogger.Instance);
        var host = new RobotHost(TestSupervisor.Robot("ant"), RobotHistory.None, writer, neverConnected);
        var (inbox, drops) = (Channel.CreateUnbounded<MqttApplicationMessage>(), new Drops());
        Array.ForEach(messages, message => inbox.Writer.TryWrite(message));
        inbox.Writer.Complete();

        var intake = new Intake(drops);
        intake.Serve([host]);
        await intake.RunAsync(inbox, CancellationToken.None);

        host.Close();
        return drops.Describe();
    }
}
