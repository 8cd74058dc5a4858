using MQTTnet;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.History;
using SegmentRobot.Supervisor.Hosting;
using static SegmentRobot.Supervisor.Tests.Broker.IntakeBench;

namespace SegmentRobot.Supervisor.Tests.Broker;

public sealed class OverloadTests : IDisposable
{
    private readonly IntakeBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void The_backlog_of_a_stall_is_cleared_with_nothing_shed()
    {
        _bench.Post(Report(1), Report(2), Report(3));
        _bench.Now += TimeSpan.FromSeconds(3);

        _bench.DeliverAll();

        Assert.Equal((new DroppedMessages(), 3), (_bench.Drops.Describe(), _bench.Drops.Received));
    }

    [Fact]
    public void Telemetry_that_history_cannot_take_is_counted_and_still_reaches_its_robot()
    {
        const uint Reports = 5000;
        using var scratch = new ScratchFolder();
        var options = new SupervisorOptions([_bench.Ant.Robot], scratch.Root, null, 0, 0, 0);

        // It is never run, as if its disk hung.
        new HistoryRecorder(new(scratch.Root, HistoryLimits.Default), options, _bench.Drops, TimeProvider.System)
            .Welcome(_bench.Ant);
        for (var sequence = 1u; sequence <= Reports; sequence++)
        {
            _bench.Now += TimeSpan.FromMilliseconds(100);
            _bench.Post(Report(sequence));
            _bench.DeliverAll();
        }

        Assert.Equal(Reports, _bench.Drops.Received);
        Assert.InRange(_bench.Drops[Drop.Unrecorded], 1, Reports / 5);
    }

    [Fact]
    public void Under_overload_old_telemetry_is_shed_and_counted_and_each_robot_is_heard_in_time()
    {
        // Each robot sends a report every 10 ms, and there is time for only one of the two.
        const uint Rounds = 300;
        var round = TimeSpan.FromMilliseconds(10);
        for (var sequence = 1u; sequence <= Rounds; sequence++)
        {
            _bench.Now += round;
            _bench.Post(Report(sequence), Report(sequence, "bee"));
            _bench.Intake.DeliverNext(_bench.Intake.Reports);

            Assert.Equal(sequence % 2 == 1 ? "ant" : "bee", _bench.Heard[^1].Robot);
            Assert.InRange((sequence - _bench.Heard[^1].Sequence) * round, TimeSpan.Zero, Intake.ShedAfter);
        }

        _bench.DeliverAll();

        Assert.Equal([Rounds, Rounds], _bench.Heard.GroupBy(each => each.Robot).Select(each => each.Last().Sequence));
        Assert.Equal(new() { Shed = (2 * Rounds) - (uint)_bench.Heard.Count }, _bench.Drops.Describe());
        Assert.InRange(_bench.Drops[Drop.Shed], Rounds - 50, Rounds);
    }

    [Fact]
    public void A_full_box_gives_up_its_oldest_report()
    {
        _bench.Post(Enumerable.Range(1, 100).Select(sequence => Report((uint)sequence)));

        _bench.DeliverAll();

        Assert.Equal(Enumerable.Range(37, 64), _bench.Heard.Select(each => (int)each.Sequence));
        Assert.Equal(new() { Shed = 36 }, _bench.Drops.Describe());
    }

    [Fact]
    public void A_symptom_and_a_stop_are_acted_on_while_the_segment_s_own_flood_of_telemetry_waits()
    {
        _bench.Post(Report(1));
        _bench.DeliverAll();
        _bench.Post(Enumerable.Range(2, 5000).Select(sequence => Report((uint)sequence)));
        _bench.Post(Pack("ant", Subject.Symptoms, new Symptoms { Stamp = Stamp(5002) }));
        _bench.Now += TimeSpan.FromSeconds(10);

        _bench.Intake.DeliverNext(_bench.Intake.Urgent);
        _bench.Ant.Step(session => session.Latches.Stop("ada"));

        Assert.Equal((2, 1), (_bench.Drops.Received, _bench.Heard.Count));
        Assert.Equal("latched", _bench.Ant.Status().State);
    }

    [Theory]
    [InlineData(Subject.Telemetry, false)]
    [InlineData(Subject.Telemetry, true)]
    [InlineData(Subject.Symptoms, false)]
    [InlineData(Subject.Symptoms, true)]
    public void A_flood_is_ahead_of_another_robot_by_one_message_and_all_of_it_is_counted(Subject subject, bool isJunk)
    {
        const int Flood = 5000;
        var lane = subject == Subject.Telemetry ? _bench.Intake.Reports : _bench.Intake.Urgent;
        _bench.Post(Report(1), Report(1, "bee"));
        _bench.DeliverAll();
        _bench.Post(Of("ant", Stamp(2)));
        _bench.DeliverAll();

        // The flood is junk or a repeat, so only the other robot's message can be received.
        _bench.Post(Enumerable.Repeat(isJunk ? Junk() : Of("ant", Stamp(2)), Flood));
        _bench.Post(Of("bee", Stamp(2)));
        _bench.Intake.DeliverNext(lane);
        _bench.Intake.DeliverNext(lane);

        Assert.Equal(4, _bench.Drops.Received);
        _bench.DeliverAll();
        Assert.Equal(Flood, Enum.GetValues<Drop>().Sum(cause => _bench.Drops[cause]));

        MqttApplicationMessage Junk() => new() { Topic = Of("ant", Stamp(1)).Topic, PayloadSegment = new byte[900] };

        MqttApplicationMessage Of(string robot, Stamp stamp) => subject == Subject.Telemetry
            ? Pack(robot, subject, new Telemetry { Stamp = stamp })
            : Pack(robot, subject, new Symptoms { Stamp = stamp });
    }

    [Fact]
    public void Only_so_much_of_a_flood_is_decoded_and_the_segment_is_heard_again_once_it_calms_down()
    {
        for (var sequence = 1u; sequence <= 3000; sequence++)
        {
            _bench.Post(Report(sequence));
            _bench.DeliverAll();
        }

        _bench.Now += Contracts.Leases.Heartbeat;
        _bench.Post(Report(3001));
        _bench.DeliverAll();

        Assert.Equal((1025, 3001u), (_bench.Heard.Count, _bench.Heard[^1].Sequence));
        Assert.Equal(new() { Flood = 3000 - 1024 }, _bench.Drops.Describe());
    }
}
