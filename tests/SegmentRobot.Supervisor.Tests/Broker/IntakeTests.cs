using MQTTnet;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Tests.Broker;

public sealed class IntakeTests
{
    [Fact]
    public void New_messages_in_either_encoding_are_taken_up_to_the_size_limit() => Assert.Equal(
        new DroppedMessages(),
        DroppedOf(Report(1), Report(2, PayloadEncoding.Binary), Padded(Report(5), Payload.MaxBytes)));

    [Fact]
    public void A_repeated_reordered_or_retained_report_is_a_duplicate()
    {
        var retained = Report(9);
        retained.Retain = true;

        Assert.Equal(new() { Duplicate = 3 }, DroppedOf(Report(2), Report(2), Report(1), retained));
    }

    [Fact]
    public void A_message_that_is_dropped_does_not_use_up_its_sequence_number()
    {
        var dropped = DroppedOf(
            Padded(Report(1), Payload.MaxBytes + 1),
            Report(1, clockSeconds: double.NaN),
            Report(1, PayloadEncoding.Binary, double.PositiveInfinity),
            Report(1, robot: "wasp"),
            Report(1, segment: "fin"),
            Report(1));

        Assert.Equal(new() { Oversized = 1, Malformed = 2, UnknownSegment = 2 }, dropped);
    }

    [Fact]
    public void Commands_and_another_supervisor_s_robots_are_neither_taken_nor_counted()
    {
        using var bench = new IntakeBench();
        bench.Intake.IsKnown = robot => robot == "wasp";

        bench.Post(Report(1, robot: "wasp"), IntakeBench.Pack("ant", Subject.Command, new Command()));
        bench.DeliverAll();

        Assert.Equal((new DroppedMessages(), 0), (bench.Drops.Describe(), bench.Drops.Received));
    }

    [Fact]
    public void A_robot_keeps_the_order_of_its_messages_while_others_come_and_go()
    {
        using var bench = new IntakeBench();
        bench.Post(Report(1), Report(2));

        bench.Intake.Serve([bench.Ant]);
        bench.Post(Report(3), Report(1, robot: "bee"));
        bench.DeliverAll();

        Assert.Equal([("ant", 1), ("ant", 2), ("ant", 3)], bench.Heard);
        Assert.Equal(new() { UnknownSegment = 1 }, bench.Drops.Describe());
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

    private static DroppedMessages DroppedOf(params MqttApplicationMessage[] messages)
    {
        using var bench = new IntakeBench();
        bench.Post(messages);
        bench.DeliverAll();
        return bench.Drops.Describe();
    }
}
