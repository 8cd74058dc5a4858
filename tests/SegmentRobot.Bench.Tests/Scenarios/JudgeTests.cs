using SegmentRobot.Bench.Scenarios;
using SegmentRobot.Bench.Trials;
using static SegmentRobot.Bench.Tests.Scenarios.ScenarioText;

namespace SegmentRobot.Bench.Tests.Scenarios;

/// <summary>One run, with a glitch and then a lost motor, is judged against right and wrong expectations.</summary>
public sealed class JudgeTests
{
    private const string Run = Least + """
        faults:
          - {at-seconds: 1.5, component: head.bridge1, fault: open, for-seconds: 0.09}
          - {at-seconds: 3, component: mid.motor-left, fault: dead}

        """;

    private static readonly TrialOutcome Outcome = VirtualTrial.Run(Read(Run).Trial);

    [Fact]
    public void What_happened_passes_with_every_kind_of_expectation()
    {
        var verdict = Verdict("""
            incidents: [
              {component: mid.motor-left, class: B2, procedure: E1, level: 1, pull: 1, speed: 0.83,
               detected-within-seconds: 0.5, recovered-within-seconds: 1},
              {component: head.bridge1, glitch: true}],
             level: 1, pull: 1, speed: 0.833, ending: done, least-metres: 0.98, most-metres: 1.02
            """);

        Assert.Empty(verdict.Misses);
        Assert.Equal(19, verdict.Checks.Count);
    }

    [Theory]
    [InlineData("class: B1", "class: expected B1, found B2")]
    [InlineData("procedure: none", "procedure: expected none, found E1")]
    [InlineData("level: 0", "level: expected 0, found 1")]
    [InlineData("pull: 0.99", "pull: expected 0.99, found 1")]
    [InlineData("speed: 0.84", "speed: expected 0.84, found 0.833")]
    [InlineData("detected-within-seconds: 0.01", @"detection: expected within 0.01 s, found 0\.\d+ s")]
    [InlineData("recovered-within-seconds: 0.1", @"recovery: expected within 0.1 s, found 0\.\d+ s")]
    public void Each_expectation_of_an_incident_can_fail(string wrong, string miss) => Assert.Matches(
        $@"^incident 1 \(mid.motor-left\) {miss}$",
        OnlyMiss($"other-incidents: glitches, incidents: [{{component: mid.motor-left, {wrong}}}]"));

    [Theory]
    [InlineData("level: 0", "final level: expected 0, found 1")]
    [InlineData("pull: 0.5", "final pull: expected 0.5, found 1")]
    [InlineData("speed: 1", "final speed: expected 1, found 0.833")]
    [InlineData("ending: stopped", "ending: expected stopped, found done")]
    [InlineData("least-metres: 1.1", "cable laid: expected at least 1.1 m, found ")]
    [InlineData("most-metres: 0.9", "cable laid: expected at most 0.9 m, found ")]
    [InlineData("other-incidents: glitches", "other incidents: expected only glitches, found a failure of mid.motor-")]
    [InlineData("incidents: [{component: mid.motor-left}]", "other incidents: expected none, found a glitch of head.")]
    [InlineData(
        "other-incidents: any, incidents: [{component: mid.pi, class: B1}]",
        "incident 1 (mid.pi): expected a failure, found none")]
    [InlineData(
        "other-incidents: any, incidents: [{component: head.bridge1}]",
        "incident 1 (head.bridge1): expected a failure, found a glitch")]
    [InlineData(
        "other-incidents: any, incidents: [{component: mid.motor-left}, {component: mid.motor-left}]",
        "incident 2 (mid.motor-left): expected a failure, found none")]
    [InlineData(
        "other-incidents: any, incidents: [{component: mid.motor-left, glitch: true}, {component: mid.motor-left}]",
        "incident 1 (mid.motor-left): expected a glitch, found none")]
    public void Each_expectation_of_the_whole_run_can_fail(string wrong, string miss) =>
        Assert.StartsWith(miss, OnlyMiss(wrong), StringComparison.Ordinal);

    [Theory]
    [InlineData("at-metres: 5", "all-faults-strike", "faults: expected all to strike, found that the job ended before")]
    [InlineData("at-metres: 0.95", "clean-score", "score: expected no flaw, found hidden: mid.direct open was never")]
    public void A_fault_that_never_struck_or_was_never_found_is_a_miss_unless_that_is_waived(
        string when, string waiver, string miss)
    {
        var text = $"{Least}faults: [{{{when}, component: mid.direct, fault: open}}]";
        var outcome = VirtualTrial.Run(Read(text).Trial);

        Assert.StartsWith(miss, $"{Assert.Single(Judge.Of(Read(text), outcome).Misses)}", StringComparison.Ordinal);
        Assert.True(Judge.Of(Read($"{text}\nexpect: {{{waiver}: false}}"), outcome).Passed);
    }

    [Fact]
    public void A_safe_stop_is_no_recovery_however_long_it_may_take()
    {
        var scenario = Read(Least + """
            faults: [{at-seconds: 1, component: tail.motor-tool, fault: dead}]
            expect: {incidents: [{component: tail.motor-tool, recovered-within-seconds: 1000}]}
            """);

        var miss = Assert.Single(Judge.Of(scenario, VirtualTrial.Run(scenario.Trial)).Misses);

        Assert.Equal("no recovery: the incident is stopped", miss.Found);
    }

    [Fact]
    public void A_safety_violation_fails_a_scenario_that_waives_all_it_can()
    {
        var scenario = Read(Least + """
            without: [dead-man]
            faults: [{at-seconds: 1, component: mid.pi, fault: dead}]
            expect: {clean-score: false, all-faults-strike: false}
            """);

        Assert.Equal("safety", Assert.Single(Judge.Of(scenario, VirtualTrial.Run(scenario.Trial)).Misses).Subject);
    }

    [Fact]
    public void Where_no_plant_watched_nothing_is_said_of_safety() => Assert.Equal(
        ["faults", "score"],
        Judge.Of(Read(Run), Outcome with { Violations = null }).Checks.Select(check => check.Subject));

    private static Verdict Verdict(string expect) =>
        Judge.Of(Read($"{Run}expect: {{{expect.ReplaceLineEndings(" ")}}}"), Outcome);

    private static string OnlyMiss(string expect) => Assert.Single(Verdict(expect).Misses).ToString();
}
