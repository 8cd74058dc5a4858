using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Dashboard.Hosting;
using SegmentRobot.Dashboard.Tests.Harness;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal.Postgres;
using SegmentRobot.Supervisor.Ownership;
using static Microsoft.Playwright.Assertions;

namespace SegmentRobot.Dashboard.Tests.Swarm;

[Collection(Site.Name)]
public sealed class FleetPageTests(Site site, PostgresServer postgres) : IClassFixture<PostgresServer>
{
    [Fact]
    public async Task One_supervisor_shows_and_stops_the_whole_fleet_and_links_to_each_robots_owner()
    {
        using var data = new ScratchFolder();
        var database = DatabaseAddress.Parse(postgres.Url(postgres.Create()));
        await using var north = await StartAsync("north", "ant");
        await using var tab = await site.OpenAsync(north.Listeners.Http);
        await using (var south = await StartAsync("south", "bee"))
        {
            await Expect(tab["[data-owner]"]).ToHaveTextAsync(["Owned by north (here)", "Owned by south"]);
            await Expect(tab["[data-member=bee]"]).ToHaveAttributeAsync("href", $"{south.Listeners.Http}robots/bee");
            await tab.Button("All robots STOP").ClickAsync();
            await Expect(tab["[data-member=bee]"]).ToContainTextAsync("Emergency stop");
            await tab.AuditAsync("fleet");

            await tab.GoAsync("robots/bee/drive");
            await Expect(tab["[data-to-owner]"])
                .ToHaveAttributeAsync("href", $"{south.Listeners.Http}robots/bee/drive");
        }

        await Expect(tab["h1"]).ToHaveTextAsync("bee is not supervised");
        await tab.AuditAsync("unsupervised");
        await using var heir = await StartAsync("west", "bee");
        await Expect(tab["h1"]).ToHaveTextAsync("bee is with west");

        // No robot is connected, so a broker that is not there will do.
        Task<SupervisorServer> StartAsync(string name, string robot) => SupervisorServer.StartAsync(
            new(
                [RobotFile.Load(Repository.RobotFile(2)) with { Name = robot }],
                data.PathOf(name), new("127.0.0.1", 0), 0, 0, 0)
            {
                Fleet = new FleetOptions(database) { Name = name, Lease = TimeSpan.FromMinutes(5) },
            },
            NullLoggerFactory.Instance,
            DashboardSite.Add,
            DashboardSite.Map);
    }
}
