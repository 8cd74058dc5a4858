using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Bench.Tests.Safety;

/// <summary>
/// The rules of docs/safety.md, on the whole robot. What the ATmega does alone is in its conformance suite.
/// </summary>
public sealed class SafetyRuleTests
{
    /// <summary>In ms: a message 1, a controller's tick 20, an ATmega's 5, and the test's next look 7.</summary>
    private const double OneHop = 0.033;

    [Fact]
    public void Rule_1_the_robot_stops_500_ms_after_the_operator_goes_silent_and_stays_idle()
    {
        var rig = Laying(out var driver);

        driver.IsSilent = true;
        var seconds = rig.Await(() => !rig.IsPowered(), "all is off");
        rig.Run(0.5);
        driver.IsSilent = false;

        Assert.InRange(seconds, 0.4, 0.5 + OneHop);
        rig.AssertStandsFor(2);
        Assert.Equal(("expired", "idle"), (driver.Lease.State, rig.Status.State));
    }

    [Fact]
    public void Rule_1_a_segment_stops_300_ms_after_the_supervisor_does()
    {
        var rig = Laying(out _);

        rig.Supervisor.Kill();

        Assert.InRange(rig.Await(() => !rig.IsPowered(), "all is off"), 0.2, 0.3 + OneHop);
    }

    [Fact]
    public void Rule_1_an_ATmega_stops_100_ms_after_its_master_does()
    {
        var rig = Laying(out _);

        rig.Pis[1].KillController();

        Assert.InRange(rig.Await(() => !rig.IsPowered(1), "mid is off"), 0.075, 0.11);
    }

    [Fact]
    public void Rule_1_a_lease_that_is_granted_and_never_renewed_moves_nothing()
    {
        var rig = Ready();

        rig.Supervisor.Step(session => session.Grant(Order.Lay(rig.Robot, 1, null), "gone"));

        rig.AssertStandsFor(5);
        Assert.Equal("idle", rig.Status.State);
    }

    [Theory]
    [InlineData("repeated")]
    [InlineData("late")]
    [InlineData("from the future")]
    [InlineData("reordered")]
    [InlineData("from an old epoch")]
    [InlineData("for another boot")]
    [InlineData("not a number")]
    [InlineData("sound")]
    public void Rule_2_a_late_repeated_or_reordered_command_moves_nothing(string flaw)
    {
        var rig = Ready();
        rig.RestartSupervisor();
        List<Command> sent = [];
        rig.CommandSent += (segment, command) => sent.AddRange(segment == 0 ? [command] : []);
        rig.Lay(10);
        rig.Run(2);
        var moving = sent[^1];
        rig.Stop();
        rig.Await(() => !rig.IsPowered(), "all is off");
        rig.Supervisor.Kill();

        var command = moving.Clone();
        (command.Sequence, command.EchoSeconds) = (sent[^1].Sequence + 1, sent[^1].EchoSeconds);
        Action spoil = flaw switch
        {
            "repeated" => () => command.Sequence--,
            "late" => () => command.EchoSeconds -= 0.3,
            "from the future" => () => command.EchoSeconds += 5,
            "reordered" => () => command = moving,
            "from an old epoch" => () => command.Epoch--,
            "for another boot" => () => command.Boot++,
            "not a number" => () => command.Duties[0].Bridges[0].MetresPerSecond = double.NaN,
            _ => () => Assert.Equal("sound", flaw),
        };
        spoil();
        rig.Pis[0].Accept(command);

        Assert.Equal(flaw == "sound", rig.Time.RunUntil(() => rig.IsPowered(), TimeSpan.FromSeconds(1)));
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0.6)]
    [InlineData(true, double.NaN)]
    public void Rule_2_a_late_or_repeated_renewal_keeps_no_lease_alive(bool isNumberedAnew, double age)
    {
        var rig = Laying(out var driver);
        driver.IsSilent = true;

        for (var count = 0u; count < 8; count++)
        {
            var renewal = new RenewRequest
            {
                Id = driver.Lease.Id,
                Sequence = isNumberedAnew ? 1000 + count : 1,
                EchoSeconds = rig.Time.Now.TotalSeconds - age,
            };
            rig.Supervisor.Step(session => session.Helm.Renew(renewal));
            rig.Run(0.1);
        }

        Assert.Equal(("idle", false), (rig.Status.State, rig.IsPowered()));
    }

    [Fact]
    public void Rule_3_relays_switch_only_at_zero_current_even_when_a_neighbour_feeds_them()
    {
        var rig = Laying(out _, speed: 0.5);
        rig.Suffer("tail.bridge2", "short");
        rig.Suffer("tail.bridge3", "short");
        rig.Run(2);
        var relays = rig.Plant.Boards[2].Relays.Contacts;

        // The lender goes on driving for a while, as it hears of the pause late.
        rig.Pis[1].Host.Stall(TimeSpan.FromSeconds(0.09));
        rig.Repair("tail.bridge2");
        rig.Run(3);

        Assert.NotEqual(relays, rig.Plant.Boards[2].Relays.Contacts);
        Assert.Equal(1, rig.Status.Speed);
        Assert.Equal(0, rig.Plant.Wiring.SwitchingsUnderLoad);
    }

    [Fact]
    public void Rule_3_a_shorted_bridge_that_holds_a_slipping_wheel_keeps_its_relay_while_the_robot_rolls()
    {
        var rig = Laying(out _, speed: 0.5);
        var relays = rig.Plant.Boards[0].Relays.Contacts;
        rig.Plant.Chassis.Wheels[0].SlipSeconds = 10;

        rig.Inject("head.bridge0", "short");
        rig.Await(() => rig.Plant.Boards[0].Relays.Contacts != relays, "the relay to move");

        Assert.False(rig.IsRolling(), $"It rolled at {rig.TrueSpeed()} m/s.");
    }

    [Fact]
    public void Rule_4_over_current_cuts_the_bridge_with_no_round_trip()
    {
        var rig = Laying(out _);
        rig.Network.Loss = 1;

        rig.Inject("mid.bridge0", "short");
        rig.Run(0.015);
        rig.Plant.CatchUp();

        Assert.Null(rig.Plant.Boards[1].Bridges[0].Duty);
        Assert.True(rig.IsPowered(0));
    }

    [Fact]
    public void Rule_4_over_tension_opens_the_clutch_with_no_round_trip()
    {
        var rig = Laying(out _, speed: 0.5);
        rig.Network.Loss = 1;

        rig.Plant.Cable.SnagMetres = 0.3;
        rig.Inject("tail.motor-tool", "stall");
        rig.Await(() => !rig.Plant.Boards[2].ClutchClosed, "the clutch opens", seconds: 0.15);

        Assert.True(rig.IsPowered(2));
        Assert.InRange(rig.Plant.Cable.PeakNewtons, rig.Robot.Cable.ReleaseNewtons, rig.Robot.Cable.SlipNewtons - 1);
    }

    [Fact]
    public void Rule_5_nothing_moves_at_power_up_nor_after_a_restart_in_mid_job()
    {
        var rig = new VirtualRig(Shipped(), seed: 1);
        rig.AssertStandsFor(5);

        var driver = rig.Lay(10);
        rig.Run(2);
        rig.RestartSupervisor();

        rig.AssertStandsFor(5);
        Assert.Equal(("expired", "idle"), (driver.Lease.State, rig.Status.State));
    }

    [Fact]
    public void Rule_5_an_emergency_stop_latches_across_restarts_until_a_person_resumes()
    {
        var rig = Laying(out var driver);
        rig.Supervisor.Journal.Delay = TimeSpan.FromSeconds(0.5);

        rig.Stop();
        Assert.InRange(rig.Await(() => !rig.IsPowered(), "all is off"), 0, OneHop);
        rig.Run(1);
        rig.RestartSupervisor();

        Assert.Equal(("stopped", "latched"), (driver.Lease.State, rig.Status.State));
        Assert.Throws<RefusalException>(() => rig.Lay(1));
        Assert.Throws<RefusalException>(() => rig.Retrieve(1));
        rig.Resume();
        rig.AssertStandsFor(2);
        rig.Finish(rig.Lay(0.2));
    }

    [Fact]
    public void Rule_5_procedure_F_latches_across_restarts_and_only_retrieve_moves_the_robot()
    {
        var rig = Laying(out _);
        rig.Run(3);
        rig.Suffer("tail.motor-tool");
        rig.Run(1);
        rig.RestartSupervisor();

        Assert.Throws<RefusalException>(() => rig.Lay(1));
        Assert.Throws<RefusalException>(rig.Resume);
        var driver = rig.Retrieve();
        rig.Run(3);
        Assert.Equal(-0.1, rig.TrueSpeed(), tolerance: 0.01);
        Assert.False(rig.Plant.Boards[2].ClutchClosed);
        rig.Finish(driver);

        Assert.Equal(0, rig.TrueMetres(), tolerance: 0.02);
        Assert.Equal("latched", rig.Status.State);
        Assert.Contains("back out", rig.Story(), StringComparison.Ordinal);
    }

    [Fact]
    public void Rule_5_an_emergency_stop_holds_even_against_retrieve_until_it_is_lifted()
    {
        var rig = Laying(out _);
        rig.Suffer("tail.motor-tool");
        rig.Stop();

        Assert.Throws<RefusalException>(() => rig.Retrieve());
        Assert.Contains(
            "emergency stop is lifted",
            Assert.Throws<RefusalException>(rig.Resume).Message,
            StringComparison.Ordinal);
        rig.Finish(rig.Retrieve(0.1));
    }

    [Fact]
    public void Rule_6_silence_is_stale_never_healthy_and_not_at_once_failed()
    {
        var rig = new VirtualRig(Shipped(), seed: 1);
        Assert.All(rig.Status.Components, component => Assert.Equal("stale", component.Health));
        rig.Run(1);
        Assert.All(rig.Status.Components, component => Assert.Equal("healthy", component.Health));

        rig.Pis[0].KillController();
        rig.Run(0.4);

        Assert.Equal(
            ["stale", "stale", "healthy"],
            [rig.HealthOf("head.pi"), rig.HealthOf("head.bridge0"), rig.HealthOf("mid.pi")]);
        rig.Run(1.5);
        Assert.Equal("stale", rig.HealthOf("head.pi"));
        rig.AssertNoIncident();
    }

    [Fact]
    public void Rule_7_only_a_repair_returns_a_failed_component_to_service()
    {
        var rig = Laying(out _);
        rig.Suffer("mid.motor-left");

        rig.Plant.Mend(rig.Robot.ParseComponent("mid.motor-left"));
        rig.Run(120);
        rig.RestartSupervisor();
        rig.Finish(rig.Lay(0.2));
        Assert.Equal(("failed", 1u), (rig.HealthOf("mid.motor-left"), rig.Status.Level));

        rig.Repair("mid.motor-left");
        rig.Lay(10);
        rig.Run(3);
        Assert.Equal(("healthy", 0u), (rig.HealthOf("mid.motor-left"), rig.Status.Level));
        Assert.InRange(rig.Plant.Boards[1].Left.Amperes, 0.2, 1);
    }

    [Fact]
    public void Rule_7_a_repair_that_mended_nothing_is_found_out_before_the_robot_moves()
    {
        var rig = Laying(out _);
        rig.Suffer("tail.motor-tool");
        rig.Run(1);

        rig.Supervisor.Step(session => session.Repairs.Record(rig.Robot.ParseComponent("tail.motor-tool"), "optimist"));
        rig.AssertStandsFor(3);

        Assert.Equal(("failed", 4u), (rig.HealthOf("tail.motor-tool"), rig.Status.Level));
        Assert.Throws<RefusalException>(rig.Resume);
    }
}
