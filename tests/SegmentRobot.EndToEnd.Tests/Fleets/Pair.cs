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
