using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal.Postgres;
using SegmentRobot.Supervisor.Ownership;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.EndToEnd.Tests.Fleets;

public sealed class FleetOnASiteTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    [Fact]
    public async Task A_token_takes_its_name_and_its_role_to_the_owner_by_way_of_another_supervisor()
    {
        using var scratch = new ScratchFolder();
        var robot = RobotFile.Load(Repository.RobotFile(2));
        var site = SiteWriter.Create(scratch.PathOf("site"), robot);
        foreach (var (name, role) in new[] { ("Ada", Role.Operator), ("Ben", Role.Viewer) })
        {
            await File.WriteAllTextAsync(scratch.PathOf(name), new TokenFile(site.Folder).Issue(name, role));
        }

        // Another supervisor's embedded broker serves as the external one. No lease passes during the test.
        var fleet = new FleetOptions(DatabaseAddress.Parse(postgres.Url(postgres.Create())))
        {
            Lease = TimeSpan.FromSeconds(FleetOptions.MostLeaseSeconds),
        };
        await using var broker = await StartAsync("broker", robot with { Name = "bystander" }, null, null);
        await using var north = await StartAsync("north", robot, broker.Listeners.Broker, fleet);
        var owner = north.Services.GetRequiredService<FleetSource>().Fleet;
        await Wait.UntilAsync(() => owner.IsConnected, () => "the owner to have the broker");
        await using var south = await StartAsync("south", robot with { Name = "bee" }, broker.Listeners.Broker, fleet);

        (await AtSouthAsync("Ada", "stop")).Succeeded();
        (await AtSouthAsync("Ben", "resume")).Complained(1, "operator");
        Assert.Equal("latched", owner.Status(robot.Name).State);
        Assert.Contains("is released", (await AtSouthAsync("Ada", "resume")).Succeeded(), StringComparison.Ordinal);

        Assert.Equal(
            ["Emergency stop by Ada.", "Ada resumes. The robot waits for a command."],
            owner.Journal.EventsAfter(0).Where(entry => entry.Kind is "stop" or "resume").Select(entry => entry.Text));

        Task<SupervisorServer> StartAsync(string name, RobotDefinition own, BrokerAddress? at, FleetOptions? among) =>
            SupervisorServer.StartAsync(
                new([own], scratch.PathOf(name), at, 0, 0, 0) { Site = site, Fleet = among },
                NullLoggerFactory.Instance);

        Task<Outcome> AtSouthAsync(string person, string command) => Segbot.RunAsync(
            command, "--robot", robot.Name, "--server", $"{south.Listeners.Grpc}",
            "--ca", site.AuthorityFile, "--token-file", scratch.PathOf(person));
    }
}
