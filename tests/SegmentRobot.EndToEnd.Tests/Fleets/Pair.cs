using System.Diagnostics;

namespace SegmentRobot.EndToEnd.Tests.Fleets;

/// <summary>One robot, a real Mosquitto and PostgreSQL, and two <c>segbot supervise</c> that share them.</summary>
internal sealed class Pair : IAsyncDisposable
{
    private readonly List<Station> _stations = [];
    private readonly string[] _flags;
    private readonly string _database;

    private Pair(Mosquitto broker, PostgresServer postgres, string[] flags)
    {
        (Broker, Postgres, _flags, _database) = (broker, postgres, flags, postgres.Create());
        Robot = new HostedRobot(broker.Address);
    }

    public Mosquitto Broker { get; }

    public PostgresServer Postgres { get; }

    public HostedRobot Robot { get; }

    public static async Task<Pair> StartAsync(params string[] flags) =>
        new(await Mosquitto.StartAsync(), await PostgresServer.StartAsync(), flags);

    public object? Sql(string sql) => Postgres.Sql(_database, sql);

    /// <summary>Starts supervisors until two run, and waits until both show one owner, and the robot ready.</summary>
    public async Task<(Station Owner, Station Standby)> SettleAsync()
    {
        while (Running().Count < 2)
        {
            _stations.Add(await Station.StartAsync(
                ["supervise", HostedRobot.Name, "--database", Postgres.Url(_database), .. Broker.Flags, .. _flags]));
        }

        var running = Running();
        RobotStatus[] views = [];
        await Wait.UntilAsync(
            async () =>
            {
                views = await Task.WhenAll(running.Select(async each => (await each.StatusAsync()).Robots[0]));
                return views.All(view => view is { Ready: true, Owner: not null } && view.Owner.Equals(views[0].Owner));
            },
            () => $"one owner:\n{string.Join<object>('\n', [.. views.Select(view => view.Detail), .. running])}");
        var owner = running.Single(station => station.Grpc == views[0].Owner.Server);
        return (owner, running.Single(station => station != owner));

        List<Station> Running() => _stations.FindAll(station => !station.Process.HasEnded);
    }

    /// <summary>Breaks a part of the driving robot, and kills its owner once the plan is in the journal.</summary>
    /// <returns>A clock that has run since the kill.</returns>
    public async Task<Stopwatch> KillInMidReconfigurationAsync(Station owner, string component)
    {
        // However late the kill comes, this owner never gets to record that the plan has worked.
        Sql($$"""
            CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'too late'; END $$;
            CREATE TRIGGER unverified BEFORE INSERT ON events FOR EACH ROW
                WHEN (NEW.event #>> '{incident,component}' = '{{component}}'
                    AND NEW.event #>> '{incident,state}' = 'recovered')
                EXECUTE FUNCTION refuse()
            """);
        var planned = $"SELECT count(*) > 0 FROM events WHERE event #>> '{{incident,component}}' = '{component}'";
        var clock = new Stopwatch();
        await using (new Driver(owner, outlastsRefusals: true))
        {
            await Wait.UntilAsync(() => Robot.IsRolling, owner.ToString);
            Robot.Break(component);
            await Wait.UntilAsync(() => Sql(planned) is true, owner.ToString);
            clock.Start();
            owner.Process.Kill();
        }

        Sql("DROP FUNCTION refuse CASCADE");
        return clock;
    }

    public static Task<RobotStatus> TakenOverAsync(Station heir) =>
        heir.UntilAsync(robot => robot.Ready && robot.Owner?.Server == heir.Grpc);

    public async ValueTask DisposeAsync()
    {
        _stations.ForEach(station => station.Dispose());
        await Robot.DisposeAsync();
        Broker.Dispose();
        await Postgres.DisposeAsync();
    }
}
