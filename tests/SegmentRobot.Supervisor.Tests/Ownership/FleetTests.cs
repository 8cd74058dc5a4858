using Grpc.Core;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Backup;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Ownership;
using SegmentRobot.Supervisor.Tests.Api;
using SegmentRobot.Supervisor.Tests.Journal;
using static SegmentRobot.Supervisor.Tests.Ownership.FleetBench;

namespace SegmentRobot.Supervisor.Tests.Ownership;

[Collection(WithPostgres.Name)]
public sealed class FleetTests(PostgresServer server)
{
    [Fact]
    public async Task Robots_spread_over_a_newcomer_and_come_back_with_their_latches_when_it_shuts_down()
    {
        await using var bench = new FleetBench(server);
        var robots = Robots("ant", "bee", "cat", "dog");
        var north = await bench.StartAsync("north", robots);
        Assert.Equal(4, bench.FleetOf(north).Robots.Count);

        var south = await bench.StartAsync("south", robots);
        await OwnersAreAsync(north, "north", "north", "south", "south");
        await OwnersAreAsync(south, "north", "north", "south", "south");
        var stopped = await north.Api.StopAsync(new() { Person = "Ada" });
        Assert.Equal((4, 4), (stopped.Text.Split('\n').Length, bench.Events("Emergency stop by Ada.")));

        await bench.StopAsync(south);
        await OwnersAreAsync(north, "north", "north", "north", "north");
        Assert.All((await north.StatusAsync()).Robots, robot => Assert.Equal("latched", robot.State));
    }

    [Fact]
    public async Task Any_supervisor_shows_a_robot_that_it_has_no_file_of_and_sends_a_command_on_to_its_owner()
    {
        await using var bench = new FleetBench(server);
        var north = await bench.StartAsync("north", Robots("ant"));
        var south = await bench.StartAsync("south", Robots("bee"));
        var incident = new Incident { Component = "head.bridge3", Moments = new() };
        await bench.FleetOf(north).One("ant").StepAndWriteAsync(session =>
        {
            session.Ledger.Record(incident, "A spare has failed.");
            return true;
        });

        using var watch = south.Api.Watch(new() { Robot = "ant", AfterSequence = 0 });
        await watch.ResponseStream.ReadAllAsync().FirstAsync(update => update.Event?.Text == "A spare has failed.");
        await watch.ResponseStream.ReadAllAsync().FirstAsync(update => update.Status?.Owner?.Name == "north");
        Assert.Equal([incident], (await south.Api.ListIncidentsAsync(new())).Incidents);
        var archive = new Archive.ArchiveClient(south.Channel);
        using var export = archive.ExportIncidents(new() { Robot = "ant" });
        Assert.Equal([incident], await export.ResponseStream.ReadAllAsync().ToListAsync());
        using var backup = archive.Backup(new());
        var advice = await Assert.ThrowsAsync<RpcException>(backup.ResponseStream.MoveNext);
        Assert.Contains("pg_dump", advice.Status.Detail, StringComparison.Ordinal);
        await south.Api.StopAsync(new() { Robot = "ant" });
        await Wait.UntilAsync(
            async () => (await south.Alarms.ListAlarmsAsync(new())).Alarms.Any(
                alarm => alarm is { Robot: "ant", Id: "emergency-stop" }),
            () => "the other supervisor's alarm");

        var refusal = await Assert.ThrowsAsync<RpcException>(
            async () => await south.Api.ResumeAsync(new() { Robot = "ant" }));
        Assert.Equal(StatusCode.FailedPrecondition, refusal.StatusCode);
        Assert.Equal(north.Listeners.Grpc, new Uri(refusal.Trailers.GetValue("segbot-owner")!));
        Assert.Equal("latched", bench.FleetOf(north).Status("ant").State);
    }

    [Fact]
    public async Task A_robot_that_nobody_owns_is_stale_and_its_stop_is_unconfirmed_until_its_next_owner_latches_it()
    {
        await using var bench = new FleetBench(server);
        await bench.StopAsync(await bench.StartAsync("north", Robots("ant")));
        var south = await bench.StartAsync("south", Robots("bee"));

        var ant = (await south.StatusAsync()).Robots[0];
        Assert.Equal(("ant", "stale", null), (ant.Name, ant.State, ant.Owner));
        Assert.All(ant.Components, component => Assert.Equal("stale", component.Health));
        var refusal = await Assert.ThrowsAsync<RpcException>(async () => await south.Api.StopAsync(new()));
        Assert.StartsWith("The stop of ant is NOT confirmed", refusal.Status.Detail, StringComparison.Ordinal);
        Assert.Contains("1 of 2 robots are stopped", refusal.Status.Detail, StringComparison.Ordinal);

        var north = await bench.StartAsync("north", Robots("ant"));
        Assert.Equal("latched", bench.FleetOf(north).Status("ant").State);
        await Wait.UntilAsync(() => bench.Sql("SELECT count(*) FROM stops") is 0L, () => "the stop to be struck off");
    }

    [Fact]
    public async Task A_stop_from_another_supervisor_does_not_wait_for_the_owners_other_business()
    {
        await using var bench = new FleetBench(server);
        var north = await bench.StartAsync("north", Robots("ant"));
        var south = await bench.StartAsync("south", Robots("bee"));
        await OwnersAreAsync(south, "north", "south");

        // Every round of claiming and loading robots begins by reading this table.
        await using var blocker = server.Connect(bench.Database);
        await using (var block = new Npgsql.NpgsqlCommand("BEGIN; LOCK TABLE files", blocker))
        {
            await block.ExecuteNonQueryAsync();
        }

        await Wait.UntilAsync(
            () => bench.Sql("SELECT count(*) FROM pg_locks WHERE NOT granted") is >= 2L, () => "both to be held up");
        await south.Api.StopAsync(new() { Robot = "ant" });

        Assert.Equal("latched", bench.FleetOf(north).Status("ant").State);
    }

    [Fact]
    public async Task A_robot_is_not_handed_over_for_balance_while_someone_holds_its_lease()
    {
        await using var bench = new FleetBench(server);
        var north = await bench.StartAsync("north", Robots("ant"));
        var host = bench.FleetOf(north).One("ant");

        // In one step, so that the operator's lease cannot run out in between.
        var wasClosed = host.Step(session =>
        {
            session.Grant(Supervisor.Driving.Order.Drive(session.Robot, null), "Ada");
            return host.Close("for balance", onlyAtRest: true);
        });

        Assert.False(wasClosed);
        await Wait.UntilAsync(() => host.Close("for balance", onlyAtRest: true), () => "the robot to be at rest");
    }

    [Fact]
    public async Task A_supervisor_with_no_broker_gives_its_robots_to_one_that_has()
    {
        await using var bench = new FleetBench(server);
        var deaf = await bench.StartAsync(
            "deaf", Robots("ant"), options => options with { Broker = new("127.0.0.1", 0) });
        await OwnersAreAsync(deaf, "deaf");

        await bench.StartAsync("south", Robots("ant"));

        await OwnersAreAsync(deaf, "south");
    }

    [Fact]
    public async Task A_differing_robot_file_is_refused_unless_it_is_meant_to_replace_the_fleets()
    {
        await using var bench = new FleetBench(server);
        var north = await bench.StartAsync("north", Robots("ant"));
        await bench.StartAsync("alike", [TestSupervisor.Robot("ant", more: "# Saved again\r\npolicy: pull\r\n")]);
        var edited = TestSupervisor.Robot("ant", more: "policy: speed");

        var error = await Assert.ThrowsAsync<InputException>(() => bench.StartAsync("south", [edited]));
        Assert.Contains("The robot file of ant differs", error.Message, StringComparison.Ordinal);
        Assert.Equal(2L, bench.Sql("SELECT count(*) FROM supervisors"));

        await bench.StartAsync(
            "south", [edited], options => options with { Fleet = options.Fleet! with { ReplacesFiles = true } });
        await OwnersAreAsync(north, "south");
    }

    [Fact]
    public async Task A_supervisor_with_a_broker_of_its_own_shares_its_database_with_nobody()
    {
        await using var bench = new FleetBench(server);
        await bench.StartAsync("north", Robots("ant"), options => options with { Broker = null });

        var error = await Assert.ThrowsAsync<InputException>(() => bench.StartAsync("south", Robots("ant")));

        Assert.Contains("the same --broker", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_name_is_refused_while_its_supervisor_runs_and_is_free_once_that_has_died()
    {
        await using var bench = new FleetBench(server);
        await bench.StartAsync("north", Robots("ant"));

        var error = await Assert.ThrowsAsync<InputException>(() => bench.StartAsync(
            "twin", Robots("ant"), options => options with { Fleet = options.Fleet! with { Name = "north" } }));
        Assert.Contains("a --name of its own", error.Message, StringComparison.Ordinal);

        bench.Sql("INSERT INTO supervisors VALUES (gen_random_uuid(), 'south', '', '', true, true, now() + '1 s')");
        await OwnersAreAsync(await bench.StartAsync("south", Robots("bee")), "north", "south");
    }

    [Fact]
    public async Task A_robot_brings_its_past_from_the_data_folder_once()
    {
        await using var bench = new FleetBench(server);
        await using (var alone = await TestSupervisor.StartAsync(bench.FolderOf("north"), Robots("ant")))
        {
            await alone.Api.StopAsync(new() { Person = "Ada" });
        }

        var north = await bench.StartAsync("north", Robots("ant"));
        Assert.Equal("latched", (await north.StatusAsync()).Robots[0].State);
        await north.Api.ResumeAsync(new());
        await bench.StopAsync(north);

        north = await bench.StartAsync("north", Robots("ant"));
        Assert.Equal(
            ("idle", 1), ((await north.StatusAsync()).Robots[0].State, bench.Events("Emergency stop by Ada.")));
    }

    [Fact]
    public async Task The_file_that_a_fleet_has_left_behind_does_not_pass_for_the_journal()
    {
        await using var bench = new FleetBench(server);
        var folder = bench.FolderOf("north");
        var file = Path.Combine(folder, SqliteJournal.FileName);
        await (await TestSupervisor.StartAsync(folder, Robots("ant"))).DisposeAsync();
        await bench.StopAsync(await bench.StartAsync("north", Robots("ant")));

        InputException[] refusals =
        [
            await Assert.ThrowsAsync<InputException>(() => TestSupervisor.StartAsync(folder, Robots("ant"))),
            Assert.Throws<InputException>(() => StoredJournal.Open(folder)),
            Assert.Throws<InputException>(() => Restoration.Run(file, folder, "Ada")),
        ];

        Assert.All(refusals, each => Assert.Contains("is in PostgreSQL", each.Message, StringComparison.Ordinal));
        File.Delete(Path.Combine(folder, FleetMark.FileName));
        await using var alone = await TestSupervisor.StartAsync(folder, Robots("ant"));
        Assert.Equal("ant", Assert.Single((await alone.StatusAsync()).Robots).Name);
    }

    [Fact]
    public async Task Other_supervisors_send_clients_to_the_host_that_an_owner_advertises()
    {
        await using var bench = new FleetBench(server);
        var north = await bench.StartAsync(
            "north", Robots("ant"), options => options with { Fleet = options.Fleet! with { Host = "localhost" } });
        var south = await bench.StartAsync("south", Robots("bee"));
        await OwnersAreAsync(south, "north", "south");

        var owner = (await south.StatusAsync()).Robots[0].Owner;
        Assert.Equal($"http://localhost:{north.Listeners.Grpc.Port}", owner.Server);
    }

    [Fact]
    public async Task A_retired_robot_leaves_the_status_and_keeps_its_events()
    {
        await using var bench = new FleetBench(server);
        await bench.StopAsync(await bench.StartAsync("north", Robots("ant")));
        var south = await bench.StartAsync("south", Robots("bee"));
        await OwnersAreAsync(south, "", "south");

        bench.Sql("DELETE FROM segbot.robots WHERE name = 'ant'");

        await OwnersAreAsync(south, "south");
        Assert.Equal(1, bench.Events("Supervision of ant begins."));
    }

    [Fact]
    public async Task An_owner_that_cannot_renew_stands_down_by_itself_and_later_writes_what_it_held()
    {
        await using var bench = new FleetBench(server);
        await using var wire = new Wire(server.Port);
        var fleet = new FleetOptions(wire.AddressOf(bench.Database)) { Name = "north" };
        var north = await bench.StartAsync("north", Robots("ant"), options => options with { Fleet = fleet });
        await OwnersAreAsync(north, "north");

        wire.Cut();
        var host = bench.FleetOf(north).Find("ant");
        host?.Record(Supervisor.Records.EventKind.Notice, "Decided in the dark.");
        var recorded = host is { IsClosed: false } ? 1 : 0;
        await OwnersAreAsync(north, "");
        var refusal = await Assert.ThrowsAsync<RpcException>(async () => await north.Api.StopAsync(new()));
        Assert.Contains("NOT confirmed: this supervisor cannot reach", refusal.Status.Detail, StringComparison.Ordinal);
        await Wait.UntilAsync(() => bench.FleetOf(north).Keeper.Problem is not null, () => "the problem");

        wire.Mend();
        await OwnersAreAsync(north, "north");
        Assert.InRange(bench.Events("Decided in the dark."), recorded, 1);
    }

    [Fact]
    public async Task A_session_that_throws_is_begun_again_under_a_new_tenure()
    {
        await using var bench = new FleetBench(server);
        var north = await bench.StartAsync("north", Robots("ant"));
        var host = bench.FleetOf(north).One("ant");

        Assert.Throws<Supervisor.Sessions.RefusalException>(
            () => host.Step<bool>(_ => throw new InvalidOperationException()));

        await Wait.UntilAsync(() => bench.Events("%failed with InvalidOperationException%") == 1, () => "the restart");
        Assert.True((long)bench.Sql("SELECT tenure FROM robots")! > host.Tenure!.Number);
    }
}
