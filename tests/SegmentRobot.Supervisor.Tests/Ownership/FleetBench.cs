using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal.Postgres;
using SegmentRobot.Supervisor.Ownership;
using SegmentRobot.Supervisor.Tests.Api;

namespace SegmentRobot.Supervisor.Tests.Ownership;

/// <summary>
/// Supervisors in the test's process that share a database and a broker. Their leases outlast any test, so that one
/// passes only when the test says so.
/// </summary>
internal sealed class FleetBench(PostgresServer server) : IAsyncDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly Dictionary<TestSupervisor, SupervisorServer> _running = [];
    private TestSupervisor? _broker;

    public string Database { get; } = server.Create();

    public static RobotDefinition[] Robots(params string[] names) =>
        [.. names.Select(name => TestSupervisor.Robot(name))];

    /// <summary>Waits until the supervisor shows the robots with these owners, and "" for none.</summary>
    public static async Task OwnersAreAsync(TestSupervisor supervisor, params string[] owners)
    {
        StatusReply seen = new();
        await Wait.UntilAsync(
            async () => (seen = await supervisor.StatusAsync()).Robots.Select(robot => robot.Owner?.Name ?? "").Order()
                .SequenceEqual(owners.Order()),
            () => string.Join(", ", seen.Robots.Select(robot => $"{robot.Name} {robot.Owner} {robot.Detail}")));
    }

    public string FolderOf(string name) => _scratch.PathOf(name);

    public Fleet FleetOf(TestSupervisor supervisor) =>
        _running[supervisor].Services.GetRequiredService<FleetSource>().Fleet;

    public object? Sql(string sql) => server.Sql(Database, sql);

    public long Events(string like) => (long)Sql($"SELECT count(*) FROM events WHERE event ->> 'text' LIKE '{like}'")!;

    public async Task<TestSupervisor> StartAsync(
        string name, RobotDefinition[] robots, Func<SupervisorOptions, SupervisorOptions>? change = null)
    {
        // Another supervisor's embedded broker serves as the external one.
        _broker ??= await TestSupervisor.StartAsync(FolderOf("broker"), TestSupervisor.Robot("bystander"));
        var options = new SupervisorOptions(robots, FolderOf(name), _broker.Listeners.Broker, 0, 0, 0)
        {
            Fleet = new FleetOptions(DatabaseAddress.Parse(server.Url(Database)))
            {
                Name = name,
                Lease = TimeSpan.FromSeconds(FleetOptions.MostLeaseSeconds),
            },
        };
        var started = await SupervisorServer.StartAsync(change?.Invoke(options) ?? options, NullLoggerFactory.Instance);
        var supervisor = new TestSupervisor(started);
        _running[supervisor] = started;
        return supervisor;
    }

    public ValueTask StopAsync(TestSupervisor supervisor)
    {
        _running.Remove(supervisor);
        return supervisor.DisposeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var supervisor in _running.Keys.Append(_broker).OfType<TestSupervisor>())
        {
            await supervisor.DisposeAsync();
        }

        _scratch.Dispose();
    }
}
