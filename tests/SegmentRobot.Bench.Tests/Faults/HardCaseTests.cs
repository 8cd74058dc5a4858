using SegmentRobot.Bench.Campaigns;
using SegmentRobot.Bench.Tests.Trials;
using SegmentRobot.Bench.Trials;
using SegmentRobot.Supervisor.Diagnosis;
using ProbeResult = SegmentRobot.Contracts.V1.ProbeResult;

namespace SegmentRobot.Bench.Tests.Faults;

/// <summary>Faults that hide behind another, or look like one.</summary>
public sealed class HardCaseTests
{
    [Theory]
    [InlineData("a port with no guardian to ask", "mid.uplink dead 1, head.link dead 6")]
    [InlineData("both ports", "tail.standby-link dead 1, tail.link dead 6")]
    [InlineData("the port of an adopted ATmega", "head.pi dead 1, head.standby-link dead 6")]
    [InlineData("an ATmega with no guardian to ask", "head.standby-link dead 1, head.mcu dead 6")]
    [InlineData("a noisy port in use", "head.link noisy 2")]
    [InlineData("a noisy port that is idle", "head.standby-link noisy 2")]
    [InlineData("a Pi behind a dead uplink", "head.uplink dead 1, head.pi dead 6")]
    [InlineData("a spare that drops out", "mid.bridge3 intermittent 1")]
    [InlineData("a spare that drops out once in use", "tail.bridge3 intermittent 1, tail.bridge1 intermittent 1")]
    [InlineData("a shorted spare behind frozen relays", "head.switch stuck 1, head.bridge3 short 12")]
    [InlineData("a bridge on a sagging supply", "mid.supply sag 1, mid.bridge0 open 3")]
    [InlineData("a switch with no spare", "head.bridge1 short 1, head.switch stuck 3")]
    [InlineData("a worn motor behind frozen relays", "mid.switch stuck 1, mid.motor-right worn 3")]
    [InlineData("the encoder of a dead motor", "mid.motor-right open 1, mid.encoder-right dead 3")]
    [InlineData("an encoder that is towed", "head.supply dead 1, head.encoder-right stuck 3")]
    [InlineData("a load cell that froze at the right tension", "tail.tension1 stuck 5")]
    [InlineData("a load cell on a robot that has stopped", "tail.tension0 drift 5, tail.motor-tool open 6")]
    [InlineData("a load cell that drifts among snags",
        "tail.tension0 drift 1, cable snag 2, cable snag 3, cable snag 4, cable snag 5, cable snag 6")]
    [InlineData("a motor whose bridge was blamed", "mid.link dead 1, tail.pi hang 2, mid.motor-left open 6")]
    [InlineData("a short that brakes a wheel", "head.switch stuck 1, head.bridge1 short 3")]
    [InlineData("a stall behind a dead uplink", "tail.uplink dead 1, tail.pi stall 6 2")]
    [InlineData("a feeder that seizes in a snag", "cable snag 2.09, tail.motor-tool stall 2.25")]
    [InlineData("a hang during an outage", "network down 2 1.5, mid.mcu hang 2.7")]
    [InlineData("an uplink whose Pi stalls when it is judged", "head.uplink dead 1, head.pi stall 2.6 1.9")]
    [InlineData("a Pi whose load cell is relayed", "tail.link dead 1, tail.tension0 dead 3, tail.pi dead 6")]
    [InlineData("a direct path that drops out", "head.mcu dead 1, head.direct open 4 0.2")]
    [InlineData("a bridge that shorts on the test load", "tail.encoder-left dead 3, tail.bridge0 short 3.53")]
    [InlineData("the direct path of an adopted segment", "tail.direct open 2, tail.link dead 3")]
    [InlineData("a motor that drops out before it breaks", "mid.motor-left open 2 0.1, mid.motor-left open 4")]
    [InlineData("an uplink whose Pi is a guardian, and stalls",
        "head.link dead 1, mid.link dead 2, mid.uplink dead 5, mid.pi stall 6.2 1.9")]
    [InlineData("a guardian's port that dies during a reflash",
        "mid.link dead 1, mid.firmware dead 3, mid.standby-link dead 4.8")]
    [InlineData("a stall during the self-test", "head.pi stall 0.2 0.5")]
    [InlineData("a new job with every segment adopted",
        "head.link dead 1, mid.link dead 2, tail.link dead 3, operator stop 6 0.5")]
    [InlineData("the direct path while it is in use", "mid.mcu dead 1, mid.direct open 3")]
    [InlineData("a motor on a sagging supply", "mid.supply sag 1, mid.motor-left open 3")]
    [InlineData("a motor on a dead supply", "mid.supply dead 1, mid.motor-right worn 3")]
    [InlineData("an idle motor behind frozen relays", "mid.switch stuck 1, mid.supply sag 8, mid.motor-left worn 10")]
    [InlineData("an idle bridge behind frozen relays", "mid.switch stuck 1, mid.supply sag 8, mid.bridge0 short 10")]
    [InlineData("the direct path of a towed segment", "mid.supply sag 1, mid.direct open 3")]
    [InlineData("a spare that drops out on a robot at rest", "tail.motor-tool open 0, head.bridge3 intermittent 0")]
    [InlineData("a noisy port that is idle, and then loses its Pi", "head.standby-link noisy 2, mid.pi dead 7")]
    [InlineData("a load cell that freezes as the robot stops", "tail.motor-tool open 9, tail.tension0 stuck 9")]
    [InlineData("an uplink behind a noisy standby port", "head.standby-link noisy 1, head.uplink dead 6")]
    [InlineData("a Pi behind a noisy standby port", "head.standby-link noisy 1, head.pi dead 6")]
    [InlineData("a port that turns noisy during a reflash", "mid.firmware dead 1, mid.link noisy 2.3")]
    [InlineData("a noisy port of a segment that has no master",
        "mid.supply sag 1, mid.link dead 3, mid.standby-link noisy 6")]
    [InlineData("a spare that is frozen on the test load", "head.mcu dead 1.5, head.bridge3 open 6")]
    [InlineData("the direct path of a towed segment with frozen relays",
        "mid.switch stuck 1, mid.supply sag 8, mid.direct open 10")]
    [InlineData("a noisy encoder on a robot that stands", "tail.motor-tool open 0, mid.encoder-left noisy 6")]
    [InlineData("a stuck encoder on a towed wheel, just before the stop",
        "mid.motor-left open 1, mid.encoder-left stuck 4, tail.motor-tool open 5")]
    [InlineData("a Pi that hangs during an outage", "network down 1 20, mid.pi hang 2")]
    [InlineData("a Pi that hangs just before an outage", "mid.pi hang 2, network down 3 19")]
    [InlineData("a hang between two masters", "head.pi dead 2, head.mcu hang 2.1")]
    [InlineData("the last load cell on a robot that has stopped",
        "tail.tension1 dead 1, tail.tension0 drift 9, tail.motor-tool open 10")]
    [InlineData("a stuck encoder as the robot coasts to its stop",
        "mid.encoder-left stuck 4.9, tail.motor-tool open 5")]
    [InlineData("an uplink behind a dead ATmega", "head.mcu dead 1, head.uplink dead 6")]
    [InlineData("an uplink behind a dead standby port", "mid.standby-link dead 1, mid.uplink dead 6")]
    [InlineData("an uplink with no guardian left", "tail.uplink dead 1, mid.uplink dead 6")]
    [InlineData("a Pi with no guardian left", "tail.uplink dead 1, mid.pi dead 6")]
    [InlineData("a motor that seizes behind relays that never reached the test load",
        "mid.switch stuck 1, mid.encoder-left dead 1.1, mid.mcu dead 5, mid.motor-left stall 8")]
    public void Each_is_named_and_nothing_else_is(string what, string faults)
    {
        var trial = Planned.Trial(faults, seconds: 25);

        var score = (trial with { Job = trial.Job with { RetrievesAfterStop = true, MetresPerSecond = 0.4 } }).Score();

        Assert.True(score.Flaws.Count == 0, $"{what}: {string.Join(" ", score.Flaws.Select(flaw => flaw.Text))}");
        Assert.All(score.Faults, fault => Assert.Equal(Result.Detected, fault.Result));
    }

    [Fact]
    public void An_ATmega_that_is_silent_for_a_moment_puts_no_part_out_of_service() =>
        Assert.True(Assert.Single(Planned.Trial("tail.mcu dead 3 0.25", seconds: 5).Run().Incidents).Glitch);

    [Fact]
    public void A_motor_that_frozen_relays_have_left_with_no_bridge_shows_in_the_robots_standing()
    {
        var events = new Campaign(Shipped(), CampaignMode.Random, 1, 2_041_874_232).Trials().Single().Run().Events;

        var after = events.SkipWhile(entry => !entry.Text.StartsWith("Frozen relays have", StringComparison.Ordinal));
        var next = after.First(entry => entry.Standing is not null);
        Assert.StartsWith("The configuration is verified", next.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_encoder_of_a_seized_motor_is_not_blamed_for_counting_nothing() =>
        Assert.Empty(Planned.Trial("mid.motor-left stall 2", seconds: 30).Score().Flaws);

    [Fact]
    public void A_drifting_encoder_is_found_within_15_s_on_a_slow_robot() => Assert.Equal(
        Result.Detected,
        Assert.Single(Planned.Trial("mid.encoder-left drift 1", seconds: 16, speed: 0.1).Score().Faults).Result);

    [Fact]
    public void Two_wet_patches_in_a_row_are_no_drift() => Assert.Empty(
        Planned.Trial("mid.motor-left slip 2, mid.motor-left slip 4", seconds: 12, speed: 0.1).Run().Incidents);

    /// <summary>Each needs a timing that is easiest given by its seed.</summary>
    [Theory]
    [InlineData("a probe that follows an interrupted soak", 3, 917_515_945)]
    [InlineData("a Pi that wakes to a queued test of its direct path", 3, 189_605_226)]
    [InlineData("a spare that left the test load as its ATmega died", 3, 917_108_055)]
    [InlineData("a spare behind an open direct path that drives nothing", 3, 1_782_720_903)]
    [InlineData("two long wet patches under one wheel", 2, 2_115_375_943)]
    [InlineData("a bridge that is frozen on the test load unseen", 3, 2_041_874_232)]
    [InlineData("a worn feeder on a robot that is held", 3, 153_807_011)]
    [InlineData("two encoders that drift alike, against the last sound one", 2, 1_445_066_809)]
    [InlineData("a direct path that drops out while a spare is tested", 2, 374_800_649)]
    [InlineData("the last motor of a segment, which breaks as its direct path is tested", 3, 546_917_542)]
    [InlineData("an ATmega that gets its bridges back from the direct path", 8, 890_557_206)]
    public void No_sound_part_is_blamed(string what, int segments, int seed)
    {
        var trial = new Campaign(Shipped(segments), CampaignMode.Random, Runs: 1, seed).Trials().Single();

        Assert.True(trial.Score().FalseAlarms is [], what);
    }

    [Fact]
    public void A_probe_that_trips_as_its_supply_returns_shows_no_short()
    {
        static Reading At(double volts) =>
            new Contracts.V1.Result { SupplyVolts = volts, Probes = { new ProbeResult { Tripped = true } } }
                .ReadingOf(0);

        Assert.Equal((Reading.Unpowered, Reading.Shorted), (At(0), At(22)));
    }

    [Fact]
    public void A_spare_that_drops_out_in_the_middle_of_a_probe_does_not_clear_itself() =>
        Assert.All(Enumerable.Range(1, 24), seed =>
        {
            var trial = Planned.Trial("head.bridge0 intermittent 0.5, head.bridge3 intermittent 0.5", seconds: 12);
            Assert.Empty((trial with { Seed = seed }).Score().FalseAlarms);
        });

    [Theory]
    [InlineData("head.pi hang 6", "tail.pi head.pi")]
    [InlineData("network down 6 17", "tail.pi")]
    public void The_last_Pi_is_blamed_for_its_silence_only_if_it_has_restarted(string silence, string blamed)
    {
        var outcome = Planned.Trial($"tail.pi dead 1, {silence}", seconds: 28, segments: 2).Run();

        Assert.Equal(blamed.Split(' '), outcome.Incidents.Select(each => each.Component));
    }

    [Theory]
    [InlineData("a worn feeder beside a frozen load cell", 401491287)]
    [InlineData("an outage during a reflash", 230906936)]
    [InlineData("two encoders that drift alike, against two sound ones", 1443868621)]
    [InlineData("a direct path that starts on a rolling robot", 1732476426)]
    [InlineData("a feeder that idles on the direct path, under a drifting load cell", 995820061)]
    [InlineData("two noisy ports", 552444151)]
    [InlineData("the encoder of a seized motor that is called back into use", 635238461)]
    [InlineData("a drive that creeps beside the only wheel with an encoder, which spins", 2048027506)]
    [InlineData("a symptom that is heard after its bridge has been given another motor", 584160931)]
    public void No_sound_part_is_blamed_for(string what, int seed)
    {
        var score = new Campaign(Shipped(2), CampaignMode.Random, 1, seed).Trials().Single().Score();

        Assert.True(score.FalseAlarms.Count == 0, $"{what}: {string.Join(" ", score.FalseAlarms)}");
    }

    [Fact]
    public void A_supply_that_dies_during_the_self_test_is_not_laid_at_the_direct_path() =>
        Assert.All(
            Enumerable.Range(10, 25),
            moment => Assert.Empty(Planned.Trial($"mid.supply dead 0.{moment}", seconds: 1).Score().FalseAlarms));

    [Fact]
    public void A_trip_at_the_end_of_a_supply_dip_is_laid_at_the_supply() =>
        Assert.All(
            Enumerable.Range(0, 4),
            phase => Assert.Empty(Planned.Trial($"tail.supply dead 2.0{phase} 0.03", seconds: 3).Score().Flaws));

    [Fact]
    public void Rule_3_a_shorted_spare_is_never_switched_onto_a_coasting_motor()
    {
        var outcome = Planned.Trial("head.bridge3 short 3, head.bridge0 open 4", seconds: 5, speed: 0.5).Run();

        Assert.Equal(["head.bridge0", "head.bridge3"], outcome.Incidents.Select(each => each.Component));
        Assert.Empty(outcome.Violations!);
    }

    [Theory]
    [InlineData("")]
    [InlineData("network slow 1.5 2, ")]
    public void Rule_3_on_a_fast_robot_a_spare_may_short_at_any_moment(string link) =>
        Assert.All(Enumerable.Range(0, 20), step => Assert.Empty(
            Planned.Trial($"{link}head.bridge1 open 2, head.bridge3 short 2.{4 * step:00}", seconds: 3, speed: 0.4)
                .Run().Violations!));
}
