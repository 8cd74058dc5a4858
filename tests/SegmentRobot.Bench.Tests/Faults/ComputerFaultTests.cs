using SegmentRobot.Avr.Flashing;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Bench.Tests.Faults;

/// <summary>Pis, ATmegas, their firmware and their links.</summary>
public sealed class ComputerFaultTests
{
    [Fact]
    public void A_job_on_the_direct_path_holds_its_tension_and_ends_on_its_mark()
    {
        var rig = Ready();
        var driver = rig.Lay(4);
        rig.Run(3);

        rig.Suffer("tail.mcu");
        rig.Run(4);
        Assert.Equal(rig.Robot.Cable.TensionNewtons, rig.Plant.Cable.Newtons, tolerance: 4);
        rig.Inject("cable", "snag");
        rig.Finish(driver);

        Assert.Equal(4, rig.TrueMetres(), tolerance: 0.08);
        Assert.Single(rig.Incidents);
        rig.AssertUnharmed();
    }

    [Fact]
    public void Rule_1_the_direct_path_lets_go_100_ms_after_its_controller_dies()
    {
        var rig = Laying(out _);
        rig.Suffer("mid.mcu");
        rig.Run(1);
        Assert.True(rig.IsPowered(1));

        rig.Pis[1].KillController();

        Assert.InRange(rig.Await(() => !rig.IsPowered(1), "mid is off"), 0.07, 0.11);
    }

    [Theory]
    [InlineData("mid.bridge0", "open", "mid.bridge0 B1 D 1>1")]
    [InlineData("mid.bridge1", "short", "mid.bridge1 B1 D 1>1")]
    [InlineData("mid.direct", "dead", "mid.direct B2 E1 1>2")]
    public void Faults_are_found_on_the_direct_path_too(string component, string fault, string verdict)
    {
        var rig = Laying(out var driver);
        rig.Suffer("mid.mcu");
        rig.Run(1);

        var incident = rig.Suffer(component, fault);
        rig.Run(2);

        Assert.Equal((verdict, 2, "moving"), (incident.Verdict(), rig.Incidents.Count, driver.Lease.State));
    }

    [Fact]
    public void A_hang_that_the_watchdog_clears_is_a_glitch_and_the_third_is_a_failure()
    {
        var rig = Laying(out var driver);

        for (var hang = 0; hang < 3; hang++)
        {
            rig.Inject("mid.mcu", "hang");
            rig.Run(3);
        }

        Assert.Equal(
            ["mid.mcu A none 0>0", "mid.mcu A none 0>0", "mid.mcu B2 E1 0>1"],
            rig.Incidents.Select(each => each.Verdict()));
        Assert.Equal(("direct", "moving"), (rig.Status.Segments[1].Control, driver.Lease.State));
        Assert.Equal(rig.TrueMetres(), rig.Status.MetresLaid, tolerance: 0.03);
    }

    [Fact]
    public void A_link_that_drops_out_for_a_moment_is_a_glitch_of_the_link_and_not_of_the_chip()
    {
        var rig = Laying(out var driver);

        rig.Inject("mid.link");
        rig.Await(() => rig.Supervisor.Session.Snapshot().Live.Detail == "reconfiguring", "the silence is reported");
        rig.Plant.Mend(rig.Robot.ParseComponent("mid.link"));
        rig.Run(2);

        Assert.Equal(("mid.link A none 0>0", "moving"), (Assert.Single(rig.Incidents).Verdict(), driver.Lease.State));
    }

    [Fact]
    public void Rule_7_a_verified_reflash_counts_as_a_repair_three_times_and_then_the_ATmega_has_failed()
    {
        var rig = Laying(out _);

        for (var damage = 0; damage < 3; damage++)
        {
            var incident = rig.Suffer("tail.firmware");
            Assert.InRange(incident.Moments.InEffect - incident.Moments.FirstSymptom, 0.1, 5);
            Assert.Equal(("tail.firmware C1 D 0>0", "software"), (incident.Verdict(), incident.Kind));
            Assert.Empty(rig.Failed());
            rig.Run(2);
            Assert.Equal(0.2, rig.TrueSpeed(), tolerance: 0.01);
        }

        rig.RestartSupervisor();
        rig.Inject("tail.firmware");
        rig.Run(5);

        Assert.Equal("tail.mcu C2 E1 0>1", rig.Incidents[3].Verdict());
    }

    [Fact]
    public void A_guardian_reflashes_an_ATmega_that_it_has_adopted()
    {
        var rig = Laying(out _);
        rig.Suffer("head.pi");

        Assert.Equal("head.firmware B1 D 0>0", rig.Suffer("head.firmware").Verdict());
    }

    [Fact]
    public void Rule_7_a_hung_Pi_is_power_cycled_and_rejoins_three_times()
    {
        var rig = Laying(out var driver);

        for (var hang = 0; hang < 3; hang++)
        {
            Assert.Equal("mid.pi B1 D 0>0", rig.Suffer("mid.pi", "hang").Verdict());
            Assert.Equal("adopted", rig.Status.Segments[1].Control);
            rig.Await(() => rig.Supervisor.Session.Ledger.Condition.Failed.Count == 0, "mid rejoins", seconds: 30);
            rig.Run(3);
            Assert.Equal(("own", "moving"), (rig.Status.Segments[1].Control, driver.Lease.State));
        }

        rig.Suffer("mid.pi", "hang");
        rig.Plant.Mend(rig.Robot.ParseComponent("mid.pi"));
        rig.Run(30);

        Assert.Equal(["mid.pi"], rig.Failed());
        Assert.Equal((4, "adopted"), (rig.Incidents.Count, rig.Status.Segments[1].Control));
        rig.AssertUnharmed();
    }

    [Fact]
    public void Rule_7_a_Pi_that_was_blamed_and_had_only_stalled_is_cleared_three_times()
    {
        var rig = Laying(out _);

        for (var stall = 1; stall <= 4; stall++)
        {
            rig.Pis[1].Host.Stall(TimeSpan.FromSeconds(4));
            rig.Await(() => rig.Incidents is [{ Component: "mid.pi" }], "mid is blamed");
            rig.Run(3);
            Assert.Equal(stall <= 3 ? [] : ["mid.pi"], rig.Incidents.Select(each => each.Component));
        }

        Assert.Equal(["mid.pi"], rig.Failed());
        rig.AssertUnharmed();
    }

    [Fact]
    public void A_Pi_that_has_restarted_while_no_supervisor_ran_keeps_its_incident()
    {
        var rig = Laying(out _);
        rig.Suffer("mid.pi", "hang");
        rig.Await(() => rig.Incidents.Count == 1, "mid is blamed");
        rig.Run(1);

        rig.Supervisor.Restart(TimeSpan.FromSeconds(60));
        rig.Run(65);

        Assert.Empty(rig.Failed());
        Assert.Equal("mid.pi", Assert.Single(rig.Incidents).Component);
    }

    [Fact]
    public void A_Pi_whose_uplink_comes_back_stays_off_the_bus_until_a_person_repairs_it()
    {
        var rig = Laying(out _);
        rig.Suffer("head.uplink");

        rig.Plant.Mend(rig.Robot.ParseComponent("head.uplink"));
        rig.Run(5);
        Assert.Equal(Contracts.Robots.Part.StandbyLink, rig.Plant.Chips[0].Bus.Master);
        rig.Repair("head.uplink");
        rig.Run(2);

        Assert.Equal(Contracts.Robots.Part.Link, rig.Plant.Chips[0].Bus.Master);
        Assert.True(rig.IsRolling());
        rig.AssertUnharmed();
    }

    [Fact]
    public void With_no_echo_an_ATmega_that_was_blamed_for_its_link_is_cleared_once_its_guardian_can_be_asked()
    {
        var rig = new VirtualRig(Shipped(), seed: 1) { Plant = { PortsEcho = false } };
        rig.Lay(1000);
        rig.Run(3);
        rig.Suffer("mid.pi", "hang");

        rig.Inject("head.link");
        rig.Await(
            () => rig.Incidents is [_, { Component: "head.mcu", Provisional: true, State: "recovered" }],
            "the chip is blamed");
        Assert.Equal("direct", rig.Status.Segments[0].Control);
        rig.Await(() => rig.Incidents[1].Component == "head.link", "the incident is corrected", seconds: 60);
        rig.Run(2);

        Assert.Equal(["head.link"], rig.Failed());
        Assert.Equal((2, "adopted", 1.0), (rig.Incidents.Count, rig.Status.Segments[0].Control, rig.Status.Speed));
    }

    [Fact]
    public void A_Pi_that_was_blamed_for_its_uplink_is_cleared_when_it_is_heard_even_after_a_restart()
    {
        var rig = Laying(out _);
        rig.Suffer("head.standby-link");
        rig.Inject("head.uplink");
        rig.Await(() => rig.Incidents is [_, { Component: "head.pi", Provisional: true }], "the Pi is blamed");
        rig.Run(1);

        rig.RestartSupervisor();
        rig.Plant.Mend(rig.Robot.ParseComponent("head.uplink"));
        rig.Run(2);

        Assert.Equal(["head.uplink", "head.standby-link"], rig.Failed());
        Assert.Equal("head.uplink", rig.Incidents[1].Component);
    }

    [Fact]
    public void Rule_1_a_stop_does_not_wait_for_a_new_epoch_to_reach_the_disk()
    {
        var rig = Laying(out _);
        rig.Suffer("head.link");
        rig.Run(1);
        rig.Supervisor.Journal.Delay = TimeSpan.FromSeconds(1);

        rig.Repair("head.link");

        Assert.InRange(rig.Await(() => !rig.IsPowered(), "all is off"), 0, 0.033);
    }

    [Fact]
    public void A_dead_Pi_behind_a_dead_standby_link_costs_its_segment_and_no_more()
    {
        var rig = Laying(out var driver);
        rig.Inject("head.standby-link");

        rig.Suffer("head.pi");
        rig.Run(2);

        Assert.Equal(["head.pi", "head.standby-link"], rig.Failed());
        Assert.Equal(("none", "moving"), (rig.Status.Segments[0].Control, driver.Lease.State));
    }

    [Fact]
    public void A_person_flashes_every_segment_in_turn_but_never_a_robot_that_may_move()
    {
        var rig = Laying(out var driver);
        Assert.Throws<RefusalException>(
            () => rig.Supervisor.Step(session => session.Flash(FirmwareImage.KnownGood, null, "tester")));
        rig.Supervisor.Step(session => session.Helm.Release(driver.Lease.Id));
        rig.Run(1);

        var ask = rig.Supervisor.Step(session => session.Flash(FirmwareImage.KnownGood, null, "tester"));
        Assert.Throws<RefusalException>(() => rig.Lay(1));
        rig.Await(() => ask().IsOver, "the rollout ends");
        rig.Finish(rig.Lay(0.2));

        Assert.Equal(
            ["head flashed", "mid flashed", "tail flashed"],
            ask().Reports.Select(each => $"{each.Segment} {each.State}"));
        Assert.Equal(4, rig.Supervisor.Journal.Events.Count(entry => entry.Kind == "flash"));
        rig.AssertNoIncident();
    }
}
