using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Ownership;

/// <summary>A supervisor on its own hosts every robot, but for a moment after its session has failed.</summary>
internal sealed class SoleKeeper : IKeeper
{
    private const string Restarting = "its session has failed, and is being started again";

    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource _stopping = new();
    private readonly Lock _gate = new();
    private readonly Hosts _hosts;
    private readonly Dictionary<string, Place> _places;
    private readonly Task[] _keeping;

    /// <exception cref="InputException">The journal does not fit a robot file.</exception>
    public SoleKeeper(IReadOnlyList<RobotDefinition> robots, Hosts hosts)
    {
        _hosts = hosts;
        Names = [.. robots.Select(robot => robot.Name)];

        // All are loaded before any runs, so that a refusal leaves the journal as it was.
        List<RobotHost> first = [.. robots.Select(robot => hosts.Prepare(robot))];
        _places = first.ToDictionary(host => host.Robot.Name, host => new Place(host));
        hosts.Add(first);
        _keeping = [.. _places.Values.Select(KeepAsync)];
    }

    public IReadOnlyList<string> Names { get; }

    public string? Problem => null;

    public Task Running => Task.WhenAny(_keeping).Unwrap();

    public bool Knows(string robot) => _places.ContainsKey(robot);

    public RobotStatus Describe(string robot) => Staleness.Of(_places[robot].Host).AsStale(Restarting);

    public RefusalException Refer(string robot) => new(_stopping.IsCancellationRequested
        ? "The supervisor is shutting down. Start it again."
        : $"{robot} stands: {Restarting}. The log has the cause. Try again in a moment.");

    public async Task<IReadOnlyDictionary<string, string>> StopAsync(IReadOnlyList<string> robots, string person)
    {
        var stops = robots.ToDictionary(robot => robot, robot => StopAsync(_places[robot], person));
        await Task.WhenAny(Task.WhenAll(stops.Values), Task.Delay(StopPatience));
        return stops.Where(stop => !stop.Value.IsCompletedSuccessfully).ToDictionary(
            stop => stop.Key,
            _ => _stopping.IsCancellationRequested
                ? "the supervisor is shutting down"
                : $"{Restarting}; it stands meanwhile, and latches then");
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(_keeping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _hosts.CloseAll();
    }

    private async Task StopAsync(Place place, string person)
    {
        var next = new TaskCompletionSource<Task>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_gate)
        {
            if (place.Host.IsClosed)
            {
                place.Stops.Add((person, next));
            }
            else
            {
                next.SetResult(place.Host.StopAsync(person));
            }
        }

        await await next.Task;
    }

    private async Task KeepAsync(Place place)
    {
        var respite = new Respite(TimeProvider.System);
        while (true)
        {
            await place.Host.Settled.WaitAsync(_stopping.Token);
            await Task.Delay(respite.Begin(), _stopping.Token);
            try
            {
                var host = _hosts.Prepare(place.Host.Robot, predecessor: place.Host);
                lock (_gate)
                {
                    place.Stops.ForEach(stop => stop.Begun.SetResult(host.StopAsync(stop.Person)));
                    place.Stops.Clear();
                    place.Host = host;
                }

                _hosts.Add([host]);
            }
            catch (Exception error)
            {
                _hosts.LogUnloadable(place.Host.Robot.Name, error.Message);
            }
        }
    }

    private sealed class Place(RobotHost host)
    {
        public RobotHost Host { get; set; } = host;

        /// <summary>Those that came while the robot had no session.</summary>
        public List<(string Person, TaskCompletionSource<Task> Begun)> Stops { get; } = [];
    }
}
