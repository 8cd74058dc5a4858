using Grpc.Core;
using SegmentRobot.Cli.Client;
using SegmentRobot.EndToEnd.Tests.Faults;

namespace SegmentRobot.EndToEnd.Tests.Fleets;

public sealed class FailoverTests : IAsyncLifetime
{
    /// <summary>A probe's pulse can nudge the robot. One lease of a segment, 300 ms, would take it 60 mm.</summary>
    private const double NudgeMetres = 0.01;

    private readonly Witness _witness = new();
    private Pair _pair = null!;

    private HostedRobot Robot => _pair.Robot;

    // Longer than the default, so that an overloaded host deposes no owner that the test has not.
    public async Task InitializeAsync() => _pair = await Pair.StartAsync("--lease", "6");

    public async Task DisposeAsync() => await _pair.DisposeAsync();

    [Fact]
    public async Task A_standby_finishes_the_reconfiguration_of_a_killed_owner_and_waits_for_a_person_to_drive_on()
    {
        var (owner, standby) = await _pair.SettleAsync();
        await BreakAsync(owner, "head.bridge0");

        var watching = _witness.WatchAsync(owner);
        await _pair.KillInMidReconfigurationAsync(owner, "mid.bridge0");
        await Wait.UntilAsync(async () => (await _witness.DefectsAsync(standby)).Count == 2, standby.ToString);

        await watching;
        await Robot.StandsAsync();
        var standsAt = Robot.Metres;
        var status = await Pair.TakenOverAsync(standby);

        var (defects, journal) = (await _witness.DefectsAsync(standby), await standby.EventsAsync());
        Assert.Equal(
            [("head.bridge0", "recovered"), ("mid.bridge0", "recovered")],
            defects.Select(defect => (defect.Component, defect.State)));
        Assert.Equal(_witness.Events, journal.Take(_witness.Events.Count));
        var planned = journal.FindIndex(entry => entry.Incident?.Id == defects[1].Id);
        var verified = journal.FindLastIndex(entry => entry.Incident?.Id == defects[1].Id);
        Assert.Contains(journal[planned..verified], entry => entry.Kind == "start");
        Assert.Equal(("idle", null, 0u), (status.State, status.Job, status.Level));
        Assert.Equal(standsAt, Robot.Metres, NudgeMetres);
        await DriveOnAsync(standby);
        Assert.Equal(0, Robot.Read(plant => plant.Wiring.SwitchingsUnderLoad));
    }

    [Fact]
    public async Task An_owner_that_was_frozen_is_refused_by_the_journal_and_its_commands_by_the_segments()
    {
        var (owner, standby) = await _pair.SettleAsync();
        using var impostor = new Impostor();
        await impostor.ListenAsync(_pair.Broker.Address);
        await using var driver = new Driver(owner, outlastsRefusals: true);
        await Wait.UntilAsync(() => Robot.IsRolling && impostor.KnowsHowToMove, owner.ToString);

        await owner.Process.SignalAsync("STOP");
        try
        {
            await Pair.TakenOverAsync(standby);
            await Robot.StandsAsync();
        }
        finally
        {
            await owner.Process.SignalAsync("CONT");
        }

        // On waking it ends its job and saves its progress, and only then says that it has stood down.
        var standsAt = Robot.Metres;
        await Wait.UntilAsync(() => owner.ToString().Contains("could not be renewed in time"), owner.ToString);
        Assert.Equal((standby, owner), await _pair.SettleAsync());
        var journal = await owner.EventsAsync();
        var takeover = journal.FindLastIndex(each => each.Kind == "start");
        Assert.DoesNotContain(journal[takeover..], each => each.Kind == "job");
        Assert.Equal(true, _pair.Sql("SELECT p.tenure = r.tenure FROM progress p, robots r"));
        var refusal = await Assert.ThrowsAsync<RpcException>(async () => await owner.Api.DriveAsync(new()));
        Assert.Equal(standby.Grpc, refusal.Trailers.GetValue("segbot-owner"));

        await Wait.UntilAsync(() => impostor.SegmentsEpoch > impostor.Epoch, () => "the heir's epoch");
        var before = impostor.Refused;
        impostor.Speak();
        await Wait.UntilAsync(() => impostor.Refused.All(now => now.Value >= before[now.Key] + 10), () => "refusals");
        Assert.Equal(standsAt, Robot.Metres, NudgeMetres);
        await DriveOnAsync(standby);
    }

    [Fact]
    public async Task Restarting_the_broker_and_then_the_database_loses_nothing_that_was_acknowledged()
    {
        var (owner, standby) = await _pair.SettleAsync();
        var watching = _witness.WatchAsync(standby);
        await BreakAsync(owner, "head.bridge0");

        _pair.Broker.Kill();
        await owner.UntilAsync(robot => robot.Link.Quality == "down");
        await _pair.Broker.RunAsync();

        // Until both have said that they have the broker again, the robot may still be handed over.
        await owner.UntilAsync(robot => robot.Link.Quality != "down");
        await Wait.UntilAsync(
            () => _pair.Sql("SELECT bool_and(connected) FROM supervisors") is true, () => "both to reconnect");
        (owner, var other) = await _pair.SettleAsync();
        await BreakAsync(owner, "mid.bridge0");
        Assert.Contains("is stopped", await other.DoAsync("stop"), StringComparison.Ordinal);
        var acknowledged = await owner.EventsAsync();

        await _pair.Postgres.CrashAsync();
        await owner.UntilAsync(robot => robot.State == "stale");
        (await other.RunAsync("stop")).Complained(1, "NOT confirmed", "cannot reach the database");
        await _pair.Postgres.RunAsync();
        (owner, other) = await _pair.SettleAsync();

        Assert.Equal(acknowledged, (await owner.EventsAsync()).Take(acknowledged.Count));
        Assert.Equal(
            ["head.bridge0", "mid.bridge0"], (await _witness.DefectsAsync(other)).Select(each => each.Component));
        Assert.Equal("latched", (await owner.StatusAsync()).Robots[0].State);
        await FollowsToAsync(owner, other);
        await DriveOnAsync(owner);

        // A watcher that stayed through both has had every event once, in order.
        var journal = await standby.EventsAsync();
        await standby.Process.SignalAsync("TERM");
        await watching;
        Assert.InRange(_witness.Events.Count, acknowledged.Count + 1, int.MaxValue);
        Assert.Equal(journal.Take(_witness.Events.Count), _witness.Events.Take(journal.Count));
        (await standby.Process.EndAsync()).Succeeded();
    }

    /// <summary>The command line, a call that waits and a stream each find the owner by way of the other.</summary>
    private static async Task FollowsToAsync(Station owner, Station other)
    {
        Assert.Contains($", at {owner.Grpc}", await other.DoAsync("status"), StringComparison.Ordinal);
        Assert.Contains("is released", await other.DoAsync("resume"), StringComparison.Ordinal);
        using Connection waiting = new(new Uri(other.Grpc), ""), streaming = new(new Uri(other.Grpc), "");
        Assert.Contains("was not latched", waiting.Supervisor.Resume(new()).Text, StringComparison.Ordinal);
        using var flash = streaming.Supervisor.Flash(new());
        var error = await Assert.ThrowsAsync<RpcException>(flash.ResponseStream.MoveNext);
        Assert.Equal(StatusCode.InvalidArgument, error.StatusCode);
    }

    private async Task BreakAsync(Station owner, string component)
    {
        await using (new Driver(owner))
        {
            await Wait.UntilAsync(() => Robot.IsRolling, owner.ToString);
            Robot.Break(component);
            await Wait.UntilAsync(
                async () => (await _witness.DefectsAsync(owner)).Any(
                    defect => (defect.Component, defect.State) == (component, "recovered")),
                owner.ToString);
        }

        await owner.AtRestAsync();
    }

    private async Task DriveOnAsync(Station owner)
    {
        await using var driver = new Driver(owner);
        await Wait.UntilAsync(() => Robot.IsRolling, owner.ToString);
    }
}
