using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Monitoring;
using SegmentRobot.Supervisor.Tests.Api;
using SegmentRobot.Supervisor.Tests.Journal;

namespace SegmentRobot.Supervisor.Tests.Monitoring;

public sealed class EndpointTests
{
    [Fact]
    public async Task A_full_disk_fails_readiness_and_shows_in_the_metrics_but_asks_for_no_restart()
    {
        using var file = new JournalFile();
        await using var server = await StartAsync(file, TestSupervisor.Robot("r"));
        await UntilAsync(server, "readyz", "Healthy\n");
        await UntilAsync(server, "metrics", "segbot_robot_latched{cause=\"journal\",robot=\"r\"} 0");

        file.FailWrites();
        FleetOf(server).One("r").Step(session => session.Latches.Stop("tester"));

        await UntilAsync(server, "readyz", "Unhealthy\nThe journal cannot be written");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await GetAsync(server, "readyz")).Status);
        Assert.Equal((HttpStatusCode.ServiceUnavailable, "Unhealthy"), await GetAsync(server, "healthz"));
        Assert.Equal((HttpStatusCode.OK, "Healthy\n"), await GetAsync(server, "livez"));
        var metrics = (await GetAsync(server, "metrics")).Text;
        Assert.Contains("segbot_robot_latched{cause=\"journal\",robot=\"r\"} 1", metrics);
        Assert.Matches(@"\nsegbot_journal_write_failures_total\S* [1-9]", metrics);

        file.AllowWrites();
        await UntilAsync(server, "readyz", "Healthy\n");
    }

    [Fact]
    public async Task Liveness_fails_once_the_ticks_have_stopped_and_not_before_they_begin()
    {
        var clock = new SetClock();
        var liveness = new Liveness(clock);
        clock.Now = TimeSpan.FromHours(1);
        Assert.Equal(HealthStatus.Healthy, (await liveness.CheckHealthAsync(new())).Status);

        liveness.NoteTick();
        clock.Now += Liveness.LongestSilence;
        Assert.Equal(HealthStatus.Healthy, (await liveness.CheckHealthAsync(new())).Status);
        clock.Now += TimeSpan.FromSeconds(1);
        Assert.Equal(HealthStatus.Unhealthy, (await liveness.CheckHealthAsync(new())).Status);
    }

    [Fact]
    public async Task A_swarm_of_a_thousand_segments_loses_no_series_and_another_supervisor_shows_none_of_them()
    {
        using JournalFile swarms = new(), others = new();
        var robot = TestSupervisor.Robot("alone");
        await using var other = await StartAsync(others, robot);
        await using var swarm = await StartAsync(
            swarms, [.. Enumerable.Range(0, 500).Select(number => robot with { Name = $"r{number}" })]);

        var lines = (await UntilAsync(swarm, "metrics", "process_resident_memory_bytes")).Split('\n');

        Assert.Equal(500 * IncidentTally.Outcomes.Count, lines.Count(line => line.Contains("incidents_total{")));
        Assert.Equal(500 * 4, lines.Count(line => line.Contains("segbot_robot_components{")));
        Assert.InRange(lines.Count(line => line.Contains("robot=\"r7\"")), 30, 45);
        Assert.DoesNotContain(lines, line => line.Contains("overflow") || line.Contains("alone"));
        Assert.DoesNotContain("robot=\"r", await UntilAsync(other, "metrics", "segbot_robot_level{robot=\"alone\"} 0"));
    }

    [Fact]
    public async Task A_robot_that_leaves_takes_its_gauges_with_it()
    {
        using var file = new JournalFile();
        await using var server = await StartAsync(file, TestSupervisor.Robot("stays"), TestSupervisor.Robot("goes"));
        await UntilAsync(server, "metrics", "segbot_robot_level{robot=\"goes\"} 0");

        // A journal that no longer fits its file keeps the robot from coming back.
        file.Sql(
            "INSERT INTO events (sequence, robot, event, memory) VALUES (1000, 'goes', '{}', '{\"condition\": {}}')");
        FleetOf(server).One("goes").Close();

        var metrics = await UntilAsync(server, "metrics", "segbot_robot_hosted{robot=\"goes\"} 0");
        Assert.Contains("segbot_robot_level{robot=\"stays\"}", metrics);
        await Wait.UntilAsync(
            async () => !(await GetAsync(server, "metrics")).Text.Contains("segbot_robot_level{robot=\"goes\"}"),
            () => "its level to go");
    }

    private static Task<SupervisorServer> StartAsync(JournalFile file, params RobotDefinition[] robots) =>
        SupervisorServer.StartAsync(new(robots, file.Folder, null, 0, 0, 0), NullLoggerFactory.Instance);

    private static Fleet FleetOf(SupervisorServer server) => server.Services.GetRequiredService<FleetSource>().Fleet;

    private static async Task<(HttpStatusCode Status, string Text)> GetAsync(SupervisorServer server, string path)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var answer = await client.GetAsync(new Uri(server.Listeners.Http, path));
        return (answer.StatusCode, await answer.Content.ReadAsStringAsync());
    }

    private static async Task<string> UntilAsync(SupervisorServer server, string path, string wanted)
    {
        var text = "";
        await Wait.UntilAsync(
            async () => (text = (await GetAsync(server, path)).Text).Contains(wanted), () => $"{wanted} in {text}");
        return text;
    }

    private sealed class SetClock : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}
