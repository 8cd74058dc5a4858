using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Supervisor.Tests.Ownership;

public sealed class FailedSessionTests
{
    [Fact]
    public async Task A_session_that_throws_costs_only_its_robot_which_comes_back_from_the_journal_and_misses_no_stop()
    {
        using var data = new ScratchFolder();
        await using var server = await SupervisorServer.StartAsync(
            new(FleetBench.Robots("ant", "bee"), data.Root, null, 0, 0, 0), NullLoggerFactory.Instance);
        var fleet = server.Services.GetRequiredService<FleetSource>().Fleet;
        var (ant, bee) = (fleet.One("ant"), fleet.One("bee"));
        await ant.StepAndWriteAsync(session =>
        {
            session.Ledger.Record(new Incident { Component = "head.bridge3", Moments = new() }, "A spare has failed.");
            return true;
        });

        // Telemetry with no stamp never gets past the intake, so the session is not ready for it.
        Assert.False(ant.Hear(0, new Telemetry(), default));

        Assert.IsType<NullReferenceException>(ant.Failure);
        Assert.Equal("stale", fleet.Keeper.Describe("ant").State);
        await EmergencyStop.StopAsync(fleet, ["ant"], "Ada").ContinueWith(_ => true, TaskScheduler.Default);
        await Wait.UntilAsync(() => fleet.Status("ant").State == "latched", () => "the next session");
        Assert.Equal("head.bridge3", Assert.Single(await fleet.IncidentsAsync("ant")).Component);
        Assert.Contains(fleet.Journal.EventsAfter(0), entry => entry.Text.Contains("failed with NullReference"));
        Assert.Equal((bee, "idle", false), (fleet.One("bee"), bee.Status().State, server.Running.IsCompleted));
    }
}
