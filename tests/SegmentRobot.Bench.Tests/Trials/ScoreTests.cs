using SegmentRobot.Bench.Trials;

namespace SegmentRobot.Bench.Tests.Trials;

public sealed class ScoreTests
{
    [Fact]
    public void A_fault_that_is_named_is_detected_and_timed_from_its_strike()
    {
        var fault = Assert.Single(Planned.Trial("supervisor restart 1 2, mid.bridge0 open 6", 8).Score().Faults);

        Assert.Equal((Result.Detected, "mid.bridge0"), (fault.Result, fault.Incident!.Component));
        Assert.InRange(fault.SecondsToDetect!.Value, 0.03, 0.1);
        Assert.InRange(fault.SecondsToRecover!.Value, 0.1, 0.25);
    }

    [Theory]
    [InlineData("mid.switch stuck 1, mid.motor-left open 3", "Misidentified")]
    [InlineData("head.bridge3 open 4, head.mcu dead 4.5", "Hidden")]
    [InlineData("mid.pi dead 1, mid.direct dead 2", "Unobservable")]
    [InlineData("mid.bridge3 open 2 0.2", "Passed")]
    public void A_fault_that_is_not_named_is_scored_by_why_not(string faults, string result)
    {
        var score = Planned.Trial(faults, 5).Score();

        var missed = Assert.Single(score.Faults, each => each.Result != Result.Detected);
        Assert.Equal(result, missed.Result.ToString());
        Assert.Equal(result is "Hidden" or "Unobservable", missed.Strike.IsCutOff);
        Assert.Empty(score.FalseAlarms);
        Assert.Equal(result is "Misidentified" or "Hidden" ? [result] : [], score.Flaws.Select(each => $"{each.Kind}"));
    }

    [Fact]
    public void An_incident_with_no_fault_behind_it_is_a_false_alarm()
    {
        var outcome = Planned.Trial("mid.bridge0 open 2", 4).Run();

        Assert.Equal(FlawKind.FalseAlarm, Assert.Single(Score.Of(outcome with { Strikes = [] }).Flaws).Kind);
    }

    [Fact]
    public void A_fault_that_is_long_past_or_unobservable_does_not_excuse_a_false_alarm()
    {
        var outcome = Planned.Trial("mid.bridge3 open 1 0.1, mid.bridge0 open 7", 8).Run();
        var past = outcome.Strikes[0];
        var masked = past with { Plan = past.Plan with { ForSeconds = null }, Mask = "its segment is dead" };

        Assert.All([past, masked], strike => Assert.Single(Score.Of(outcome with { Strikes = [strike] }).FalseAlarms));
    }

    [Fact]
    public void Brief_faults_that_overlap_leave_nothing_behind() =>
        Assert.Empty(Planned.Trial("mid.bridge3 open 1 1, mid.bridge3 short 1.5 1", 4).Run().Incidents);

    [Fact]
    public void An_incident_that_comes_before_its_fault_does_not_detect_it()
    {
        var outcome = Planned.Trial("mid.bridge0 open 2", 4).Run();

        var score = Score.Of(outcome with { Strikes = [outcome.Strikes[0] with { Seconds = 3 }] });

        Assert.Equal([FlawKind.FalseAlarm, FlawKind.Hidden], score.Flaws.Select(each => each.Kind));
    }

    [Theory]
    [InlineData("mid.pi dead 1", "mid.uplink dead 2")]
    [InlineData("tail.uplink dead 1", "tail.tension1 dead 2")]
    [InlineData("head.mcu dead 1", "head.encoder-left dead 2")]
    [InlineData("head.mcu dead 4", "head.bridge3 open 5")]
    [InlineData("head.mcu dead 1", "head.switch stuck 2")]
    [InlineData("mid.supply dead 1", "mid.bridge0 short 2")]
    public void What_the_plant_calls_unobservable_changes_nothing_in_the_journal(string mask, string fault)
    {
        var outcome = Planned.Trial($"{mask}, {fault}", 6).Run();

        Assert.NotNull(outcome.Strikes[1].Mask);
        Assert.Equal(Planned.Trial(mask, 6).Run().Events, outcome.Events);
    }

    [Fact]
    public void The_operator_carries_on_after_every_upset_and_nothing_is_blamed()
    {
        var upsets = Upsets.All.Select((each, index) =>
            $"{each.Component.Replace("SEGMENT", "mid", StringComparison.Ordinal)} {each.Fault} {2 + (4 * index)} 1.5");
        var trial = Planned.Trial(string.Join(", ", upsets));

        var outcome = (trial with { Job = new TrialJob(6, 0.2, 80) }).Run();

        Assert.Equal((TrialEnding.Done, Upsets.All.Count), (outcome.Ending, outcome.Strikes.Count));
        Assert.Equal(6, outcome.MetresLaid, tolerance: 0.02);
        Assert.Empty(Score.Of(outcome).Flaws);
    }
}
