using SegmentRobot.Plant.Chips;
using Xunit.Abstractions;

namespace SegmentRobot.Bench.Tests.Faults;

/// <summary>These are simulated seconds, which do not depend on the machine. docs/performance.md has them.</summary>
public sealed class RecoveryTimeTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("mid.bridge0", 0.25)]
    [InlineData("mid.motor-left", 1)]
    [InlineData("mid.pi", 1)]
    [InlineData("tail.uplink", 1)]
    [InlineData("tail.link", 1)]
    [InlineData("tail.mcu", 1)]
    [InlineData("tail.firmware", 5)]
    public void The_robot_drives_again_within_its_budget(string component, double budgetSeconds)
    {
        var seconds = Enumerable.Range(0, 20).Select(phase => Measure(component, phase)).ToList();

        output.WriteLine($"{component}: {seconds.Min():0.00} to {seconds.Max():0.00} s");
        Assert.InRange(seconds.Max(), 0.1, budgetSeconds);
    }

    [Fact]
    public void On_the_real_firmware_with_the_time_of_the_bus_a_dead_bridge_is_replaced_within_250_ms()
    {
        var rig = new VirtualRig(Shipped(), seed: 1, ChipKind.EmulatedInVirtualTime, onlyOn: 1);
        rig.Await(() => rig.Supervisor.Session.IsReady, "the robot is ready");
        rig.Lay(1000);
        List<double> seconds = [];
        for (var phase = 0; phase < 8; phase++)
        {
            rig.Await(() => rig.Supervisor.Session.IsReady && rig.IsPowered(1) && rig.IsRolling(), "the robot rolls");
            rig.Run(0.3 + (phase * 0.0025));
            seconds.Add(Outage(rig, "mid.bridge0"));
            rig.Repair("mid.bridge0");
        }

        output.WriteLine($"mid.bridge0, real firmware: {seconds.Min():0.000} to {seconds.Max():0.000} s");
        Assert.All(seconds, each => Assert.InRange(each, 0.15, 0.25));
        Assert.Equal(Enumerable.Repeat("mid.bridge0", seconds.Count), rig.Incidents.Select(each => each.Component));
    }

    [Fact]
    public void A_self_test_that_has_turned_an_empty_harness_round_does_not_slow_the_move_to_a_spare()
    {
        var rig = Laying(out _);
        rig.Suffer("head.bridge0");
        rig.Await(() => rig.Plant.Boards[0].Relays.Route.LendsToRear, "the head's switch is under test");
        rig.Run(0.2);

        Assert.InRange(Outage(rig, "mid.bridge0"), 0.1, 0.21);
        Assert.False(rig.Plant.Boards[0].Relays.Route.LendsToRear);
        Assert.Equal(0, rig.Plant.Wiring.SwitchingsUnderLoad);
    }

    private static double Measure(string component, int phase)
    {
        var rig = Laying(out _, seed: phase);
        rig.Run(phase * 0.007);
        return Outage(rig, component);
    }

    private static double Outage(VirtualRig rig, string component)
    {
        var (helm, segment) = (rig.Supervisor.Session.Helm, rig.Robot.ParseComponent(component).Segment);
        rig.Inject(component);
        return rig.Await(() => helm.Motion is null, "the robot pauses")
            + rig.Await(() => helm.Motion is not null && rig.IsPowered(segment), "it drives again");
    }
}
