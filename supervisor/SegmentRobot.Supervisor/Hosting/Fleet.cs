using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.Journal;

namespace SegmentRobot.Supervisor.Hosting;

/// <summary>All the robots of one supervisor, with the pump and the journal that they share.</summary>
internal sealed class Fleet : IAsyncDisposable
{
    private readonly JournalWriter _writer;
    private readonly Pump _pump;

    /// <param name="makeRoom">See <see cref="JournalWriter"/>.</param>
    /// <exception cref="InputException">The journal does not fit a robot file.</exception>
    public Fleet(
        IReadOnlyList<RobotDefinition> robots,
        SqliteJournal journal,
        BrokerAddress broker,
        Drops drops,
        IReadOnlyList<ICompanion> companions,
        Func<bool> makeRoom,
        ILoggerFactory logs)
    {
        _pump = new Pump(broker, logs.CreateLogger<Fleet>());
        _writer = new JournalWriter(journal, logs.CreateLogger<JournalWriter>(), makeRoom);
        Robots =
        [
            .. robots.Select(robot =>
                new RobotHost(robot, journal.Load(robot.Name), _writer, _pump.Control) { Companions = companions }),
        ];
        _pump.Start(Robots, drops);
    }

    public IReadOnlyList<RobotHost> Robots { get; }

    public bool IsConnected => _pump.IsConnected;

    /// <summary>Ends only when the fleet is disposed, or with the exception that broke it.</summary>
    public Task Running => _pump.Running;

    /// <summary>The robot of that name, or the only one if the name is empty.</summary>
    public RobotHost One(string name) => Choose(name) is [var only]
        ? only
        : throw new InputException($"There are several robots. Name one with --robot: {Names}.");

    /// <summary>The robot of that name, or all of them if the name is empty.</summary>
    public IReadOnlyList<RobotHost> Choose(string name) => name.Length == 0 ? Robots :
    [
        Robots.FirstOrDefault(host => host.Robot.Name == name)
            ?? throw new InputException($"There is no robot {Wording.Quote(name)}. Use one of: {Names}."),
    ];

    public async ValueTask DisposeAsync()
    {
        foreach (var host in await _pump.StopAsync() ? Robots : [])
        {
            host.Close();
        }

        _writer.Dispose();
        await _pump.DisposeAsync();
    }

    private string Names => string.Join(", ", Robots.Select(host => host.Robot.Name));
}
