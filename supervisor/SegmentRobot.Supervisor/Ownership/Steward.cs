using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Ownership;

/// <summary>
/// Claims robots, hosts them and gives them up, one round at a time. It need not be prompt to be safe: a host stands
/// down by itself when its tenure is no longer held.
/// </summary>
internal sealed partial class Steward(
    IReadOnlyList<RobotDefinition> robots, Hosts hosts, Registry registry, StopRelay stops, TimeProvider clock,
    ILogger log)
{
    /// <summary>Adding robots costs as much as all that are hosted, so one at a time would slow a takeover.</summary>
    private const int RobotsAddedAtOnce = 32;

    private readonly Dictionary<string, Post> _posts =
        robots.ToDictionary(robot => robot.Name, robot => new Post(robot, new Respite(clock)));

    private readonly ConcurrentDictionary<string, Tenure> _tenures = new();
    private readonly Grace _grace = new(clock);
    private volatile Roster _roster = new([], []);

    public Roster Roster => _roster;

    /// <summary>Those to renew. A closed host's is among them until the journal has all that it decided.</summary>
    public IReadOnlyList<Tenure> Tenures => [.. _tenures.Values];

    /// <summary>Asks for a round soon, and for a look at the stops.</summary>
    public required Action Ring { get; init; }

    public Roster ReadRoster() => _roster = registry.Read();

    /// <exception cref="JournalException">The database is away. The next round carries on.</exception>
    public void Round()
    {
        LetGoOfSettled();
        var roster = ReadRoster();
        _grace.NoteAnswer();
        var spread = new Spread(roster, registry.Id, OwnerOf);
        spread.Shed(TryHandOver);
        Claim(
        [
            .. spread.Due.Concat(spread.Mine).Where(seat =>
                !_tenures.ContainsKey(seat.Robot) && _posts.GetValueOrDefault(seat.Robot) is { Respite.IsOver: true }),
        ]);
        NoticeReplacedFiles(roster);
    }

    /// <summary>Gives up every robot whose last decisions reach the journal in time. Other leases run out.</summary>
    public async Task LeaveAsync(TimeSpan patience)
    {
        hosts.CloseAll();
        var held = _posts.Values.Select(post => post.Host).OfType<RobotHost>().ToList();
        await Task.WhenAny(Task.WhenAll(held.Select(host => host.Settled)), Task.Delay(patience));
        registry.GiveUp(held.Where(host => host.Settled.IsCompleted).Select(host => host.Tenure!), isLeaving: true);
    }

    private Guid? OwnerOf(Seat seat) =>
        _posts.GetValueOrDefault(seat.Robot) is { IsLeaving: true } ? null
        : seat.Holder == registry.Id ? seat.Holder
        : _grace.OwnerOf(seat);

    private bool TryHandOver(Seat seat, Member heir)
    {
        // Without the broker, a robot never comes to rest here if it was reconfiguring.
        var post = _posts[seat.Robot];
        return post.IsLeaving = post.Host is { IsClosed: false } host
            && host.Close($"it is being handed to {heir.Address.Name}", onlyAtRest: hosts.IsConnected);
    }

    private void LetGoOfSettled()
    {
        var settled = _posts.Values
            .Where(post => post.Host is { Settled.IsCompleted: true } && _tenures.ContainsKey(post.Robot.Name))
            .ToList();
        if (settled.Where(post => post.IsLeaving).Select(post => post.Host!.Tenure!).ToList() is [_, ..] leaving)
        {
            registry.GiveUp(leaving);
        }

        foreach (var post in settled)
        {
            if (post.Host!.Failure is not null)
            {
                post.Respite.Begin();
            }
            else if (!post.IsLeaving)
            {
                LogStoodDown(post.Robot.Name);
            }

            post.IsLeaving = false;
            _tenures.TryRemove(post.Robot.Name, out _);
        }
    }

    private void Claim(List<Seat> wanted)
    {
        if (wanted.Count == 0)
        {
            return;
        }

        // Until a tenure is listed it is not renewed, and if this round fails, the next one claims the robot again.
        var won = registry.Claim(wanted.Select(seat => seat.Robot));
        var pending = stops.Pending();
        foreach (var (robot, tenure) in won)
        {
            _tenures[robot] = tenure;
        }

        foreach (var seats in wanted.Where(seat => won.ContainsKey(seat.Robot)).Chunk(RobotsAddedAtOnce))
        {
            hosts.Add([.. seats.Select(seat => Load(seat, won[seat.Robot], pending[seat.Robot])).OfType<RobotHost>()]);

            // For any stop that was asked for while they were loaded.
            Ring();
        }

        _grace.NoteWork();
    }

    private RobotHost? Load(Seat seat, Tenure tenure, IEnumerable<PendingStop> pending)
    {
        var post = _posts[seat.Robot];
        try
        {
            var host = post.Host = hosts.Prepare(post.Robot, tenure, predecessor: post.Host);
            var how = seat.Holder is null ? "" : seat.Holder == registry.Id ? " again" : ": the last owner fell silent";
            host.Record(EventKind.Notice, $"The supervisor {tenure.Owner.Name} owns {seat.Robot}{how}.");

            // Before anyone can ask it to move.
            stops.CarryOut(pending, host);
            host.Settled.ContinueWith(_ => Ring(), TaskScheduler.Default);
            return host;
        }
        catch (Exception error)
        {
            // Whatever it is, it must not end this supervisor, and then each that claims the robot after it.
            hosts.LogUnloadable(seat.Robot, error.Message);
            post.Respite.Begin();
            _tenures.TryRemove(seat.Robot, out _);
            return null;
        }
    }

    private void NoticeReplacedFiles(Roster roster)
    {
        foreach (var post in roster.Members.Any(member => member.Id == registry.Id) ? _posts.Values.ToList() : [])
        {
            var isReplaced = roster.SeatOf(post.Robot.Name) is { Standbys: [_, ..] all } && !all.Contains(registry.Id);
            if (isReplaced && !post.IsReplaced)
            {
                LogReplaced(post.Robot.Name);
            }

            post.IsReplaced = isReplaced;
        }
    }

    [LoggerMessage(LogLevel.Warning, "The lease on {Robot} could not be renewed in time, so its job has been ended.")]
    private partial void LogStoodDown(string robot);

    [LoggerMessage(
        LogLevel.Warning,
        "The fleet now has another robot file for {Robot}. Restart this supervisor with it, to stand by again.")]
    private partial void LogReplaced(string robot);

    private sealed class Post(RobotDefinition robot, Respite respite)
    {
        public RobotDefinition Robot => robot;

        public Respite Respite => respite;

        /// <summary>The latest, open or not.</summary>
        public RobotHost? Host { get; set; }

        public bool IsLeaving { get; set; }

        public bool IsReplaced { get; set; }
    }
}
