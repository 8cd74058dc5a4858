using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Ownership;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Hosting;

/// <summary>
/// All the robots that this supervisor knows of. It hosts those that it owns, and they may come and go at any time.
/// </summary>
internal sealed class Fleet : IAsyncDisposable
{
    private readonly Hosts _hosts;

    /// <param name="makeRoom">See <see cref="JournalWriter"/>.</param>
    /// <exception cref="InputException">The journal does not fit a robot file.</exception>
    public Fleet(
        Func<Hosts, IKeeper> keep,
        JournalStore journal,
        BrokerAddress broker,
        Switchboard? switchboard,
        Drops drops,
        IReadOnlyList<ICompanion> companions,
        Func<bool> makeRoom,
        ILoggerFactory logs)
    {
        Journal = journal;
        Pump = new Pump(broker, switchboard, drops, logs.CreateLogger<Fleet>());
        Writer = new JournalWriter(journal, logs.CreateLogger<JournalWriter>(), makeRoom);
        _hosts = new Hosts(journal, Writer, Pump, companions, logs.CreateLogger<Hosts>());
        try
        {
            Keeper = keep(_hosts);
        }
        catch
        {
            Writer.Dispose();
            throw;
        }

        Pump.Start(isKnown: Keeper.Knows);
    }

    public JournalStore Journal { get; }

    public JournalWriter Writer { get; }

    public Pump Pump { get; }

    public IKeeper Keeper { get; }

    /// <summary>Those that are hosted here now. The list is replaced, and never changed.</summary>
    public IReadOnlyList<RobotHost> Robots => _hosts.All;

    public bool IsClosing { get; private set; }

    public bool IsConnected => Pump.IsConnected;

    /// <summary>Ends only when the fleet is disposed, or with the exception that broke it.</summary>
    public Task Running => Task.WhenAny(Pump.Running, Keeper.Running).Unwrap();

    /// <summary>The robot's host, if it is hosted here now.</summary>
    public RobotHost? Find(string name) => _hosts.Find(name);

    /// <summary>That name, or every robot's if it is empty, wherever they are hosted.</summary>
    /// <exception cref="InputException">The fleet has no such robot.</exception>
    public IReadOnlyList<string> Names(string name = "") =>
        name.Length == 0 ? Keeper.Names
        : Keeper.Knows(name) ? [name]
        : throw new InputException($"There is no robot {Wording.Quote(name)}. Use one of: {Listing}.");

    /// <summary>The host of the robot of that name, or of the only robot if the name is empty.</summary>
    /// <exception cref="RefusalException">It is not hosted here. The refusal names any owner.</exception>
    public RobotHost One(string name) => Names(name) is [var only]
        ? Find(only) ?? throw Keeper.Refer(only)
        : throw new InputException($"There are several robots. Name one with --robot: {Listing}.");

    /// <summary>The status of any robot of the fleet. The caller owns the copy.</summary>
    public RobotStatus Status(string robot)
    {
        try
        {
            return Find(robot)?.Status() ?? Keeper.Describe(robot);
        }
        catch (RefusalException)
        {
            return Keeper.Describe(robot);
        }
    }

    /// <summary>The incidents of any robot of the fleet that blame a component, oldest first.</summary>
    public async Task<IReadOnlyList<Incident>> IncidentsAsync(string robot) => Find(robot) is { } host
        ? await host.IncidentsAsync()
        : [.. Journal.Incidents(robot).Where(incident => !incident.Presumed)];

    public async ValueTask DisposeAsync()
    {
        IsClosing = true;
        await Pump.StopAsync();
        await Keeper.DisposeAsync();
        Writer.Dispose();
        await Pump.DisposeAsync();
    }

    private string Listing => string.Join(", ", Keeper.Names);
}
