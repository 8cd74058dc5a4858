using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Journal.Postgres;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Ownership;

/// <summary>
/// One supervisor among those that share a database. Renewing, stops, stewarding and the bulletin each have a thread,
/// so that loading or describing many robots never holds up a renewal or a stop.
/// </summary>
internal sealed partial class FleetKeeper : IKeeper
{
    /// <summary>Longer than it takes to connect again to a broker that has only restarted.</summary>
    private static readonly TimeSpan BrokerPatience = TimeSpan.FromSeconds(3);

    /// <summary>Clients wait 15 s for an answer.</summary>
    private static readonly TimeSpan LongestStopPatience = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource _stopping = new();
    private readonly SemaphoreSlim _bell = new(0);
    private readonly SemaphoreSlim _stopBell = new(0);
    private readonly FleetOptions _options;
    private readonly Hosts _hosts;
    private readonly TimeProvider _clock;
    private readonly ILogger _log;
    private readonly Database _database;
    private readonly Database _stopLine;
    private readonly Registry _registry;
    private readonly StopRelay _stops;
    private readonly Steward _steward;
    private readonly Bulletin _bulletin;
    private readonly Task[] _work;
    private volatile Deadline _view;
    private volatile string? _problem;
    private Deadline? _connected;

    /// <exception cref="InputException">A robot file does not fit the journal, or the fleet.</exception>
    /// <exception cref="RefusalException">The database is away.</exception>
    public FleetKeeper(
        SupervisorOptions options, Owner self, Hosts hosts, JournalStore journal, TimeProvider clock, ILogger log)
    {
        (_options, _hosts, _clock, _log) = (options.Fleet!, hosts, clock, log);
        (_database, _stopLine) = (new(_options.Database, connections: 4), new(_options.Database, connections: 3));
        _registry = new Registry(_database, _options, self, clock);
        _stops = new StopRelay(_stopLine, Ring);
        _steward = new Steward(options.Robots, hosts, _registry, _stops, clock, log) { Ring = Ring };
        _bulletin = new Bulletin(_database);
        try
        {
            _registry.Enrol(
                [.. options.Robots.Select(robot => (robot, Staleness.Of(robot, journal.Load(robot.Name))))],
                hasOwnBroker: options.Broker is null);
            _steward.ReadRoster();
        }
        catch (Exception error) when (error is JournalException or InputException)
        {
            _database.Dispose();
            _stopLine.Dispose();
            throw error as InputException as Exception ?? new RefusalException(
                $"The supervisor cannot join the fleet in {_options.Database} ({error.Message}). Try again.", error);
        }

        // The first round is waited for, so that a supervisor which says that it is ready has its robots.
        _view = new Deadline(clock, TimeSpan.Zero);
        var (renewing, stopping) = (Repeat(Renew, wake: null), Repeat(() => _stops.Serve(hosts), _stopBell));
        Try(Look);
        Try(_bulletin.Read);
        _work =
        [
            renewing,
            stopping,
            Repeat(Look, _bell),
            Repeat(() => Exchange(journal), wake: null),
            _database.ListenAsync(Database.Schema, Ring, _stopping.Token),
        ];
    }

    public IReadOnlyList<string> Names => _steward.Roster.Robots;

    public string? Problem => _problem;

    public Task Running => Task.WhenAny(_work).Unwrap();

    public bool Knows(string robot) => _steward.Roster.SeatOf(robot) is not null;

    public RobotStatus Describe(string robot)
    {
        var (roster, notice) = (_steward.Roster, _bulletin.Of(robot));
        var last = notice?.Status ?? Staleness.Unknown(robot);
        return Vacancy(roster, robot) is { } why ? last.AsStale(why)
            : notice?.Tenure == roster.SeatOf(robot)!.Tenure ? last.Clone()
            : last.AsStale($"{roster.OwnerOf(robot)!.Address.Name} is taking it over");
    }

    public RefusalException Refer(string robot)
    {
        // Even with no database, the last owner that is known is worth a try.
        var roster = _steward.Roster;
        return roster.OwnerOf(robot) is { Address: var owner } member && member.Id != _registry.Id
            ? new($"{robot} is owned by the supervisor {owner.Name}. Ask there: {owner.Server}") { Owner = owner }
            : new($"{robot} cannot be reached: {Vacancy(roster, robot)}. Try again in a moment.");
    }

    public async Task<IReadOnlyDictionary<string, string>> StopAsync(IReadOnlyList<string> robots, string person)
    {
        try
        {
            // Long enough for a takeover.
            var patience = TimeSpan.FromTicks(Math.Min(2 * _options.Lease.Ticks, LongestStopPatience.Ticks));
            var waiting = await _stops.AskAsync(robots, person, patience, IsAbandoned);
            return waiting.ToDictionary(robot => robot, robot =>
                $"{Vacancy(_steward.Roster, robot) ?? "its owner does not answer"}. " +
                "The stop is stored, and latches when the robot is next supervised");
        }
        catch (JournalException error)
        {
            return robots.ToDictionary(robot => robot, robot =>
                $"this supervisor cannot reach the database ({error.Message})" +
                (Refer(robot).Owner is { } owner ? $". Stop it at its owner, with --server {owner.Server}" : ""));
        }
    }

    public async ValueTask DisposeAsync()
    {
        // The robots first, since a call to a database that is away can keep the threads for seconds.
        await _stopping.CancelAsync();
        _hosts.CloseAll();
        await Task.WhenAll(_work).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        try
        {
            await _steward.LeaveAsync(patience: _options.Lease < BrokerPatience ? _options.Lease : BrokerPatience);
        }
        catch (JournalException error)
        {
            LogAway(_options.Database, error.Message);
        }

        _database.Dispose();
        _stopLine.Dispose();
    }

    /// <summary>Why no other supervisor is known to command the robot, or null if one is.</summary>
    private string? Vacancy(Roster roster, string robot) =>
        _view.HasPassed ? "this supervisor cannot reach the fleet's database"
        : roster.OwnerOf(robot) is { } owner ? owner.Id == _registry.Id ? "its supervision is beginning again" : null
        : IsAbandoned(robot) ? "no supervisor owns it, and none that runs has its robot file"
        : "no supervisor owns it";

    private bool IsAbandoned(string robot) => _steward.Roster.SeatOf(robot) is not { } seat
        || seat is { Owner: null, Standbys: [] };

    private void Ring()
    {
        foreach (var bell in (ReadOnlySpan<SemaphoreSlim>)[_stopBell, _bell])
        {
            if (bell.CurrentCount == 0)
            {
                bell.Release();
            }
        }
    }

    private void Renew()
    {
        _connected = _hosts.IsConnected ? new Deadline(_clock, BrokerPatience) : _connected;
        try
        {
            if (!_registry.Renew(_steward.Tenures, isConnected: _connected is { HasPassed: false }))
            {
                throw new RefusalException(
                    "The fleet's database no longer lists this supervisor: another has taken its name, or the " +
                    "database has been replaced. Start it again, with a --name of its own.");
            }

            _problem = null;
        }
        catch (JournalException error) when (_problem is null)
        {
            _problem = error.Message;
            LogAway(_options.Database, error.Message);
        }
    }

    private void Look()
    {
        _steward.Round();
        _view = new Deadline(_clock, _options.Lease);
    }

    private void Exchange(JournalStore journal)
    {
        _bulletin.Post(_hosts.All);
        _bulletin.Read();
        journal.ReadLastSequence();
    }

    /// <summary>An outage is reported once, by <see cref="Renew"/>.</summary>
    private static void Try(Action work)
    {
        try
        {
            work();
        }
        catch (JournalException)
        {
            // The next round tries again.
        }
    }

    private Task Repeat(Action work, SemaphoreSlim? wake) => Task.Factory.StartNew(
        () =>
        {
            using var never = new SemaphoreSlim(0);
            while (true)
            {
                Try(work);
                (wake ?? never).Wait(FleetOptions.Round, _stopping.Token);
            }
        },
        _stopping.Token,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    [LoggerMessage(
        LogLevel.Warning,
        "There is no way to {Database} ({Cause}). Robots stop as their leases run out, until there is.")]
    private partial void LogAway(DatabaseAddress database, string cause);
}
