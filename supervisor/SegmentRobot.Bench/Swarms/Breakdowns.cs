using System.Collections.Concurrent;
using System.Diagnostics;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Bench.Swarms;

/// <summary>
/// Kills a bridge in each robot in turn, and times the plan. After its second fault a robot has both repaired, so a
/// run can go on for hours, and the plans range from a local spare to a loan from a neighbour.
/// </summary>
internal sealed class Breakdowns(IReadOnlyList<LightRobot> robots, Supervision.SupervisionClient api, Stopwatch clock)
{
    /// <summary>A robot needs a moment to be repaired, so a small swarm gets fewer faults.</summary>
    public const double MostPerRobotPerSecond = 1;

    private const int FaultsBeforeRepair = 2;

    private readonly Random _chance = new(2);
    private readonly Patient[] _patients = [.. robots.Select(robot => new Patient(robot))];
    private readonly ConcurrentQueue<(string Robot, string Component)> _made = new();
    private readonly List<LightSegment> _timed = [];
    private int _planned;

    /// <summary>From the time for which a fault was scheduled, until its segment has accepted the plan.</summary>
    public Delays Decisions { get; } = new();

    /// <summary>Faults are made in this many of the robots, from the first.</summary>
    public int Among { get; set; }

    /// <summary>Turns that found their robot still busy with its last fault.</summary>
    public int Skipped { get; private set; }

    public int Unplanned => _made.Count - Volatile.Read(ref _planned);

    public Beat Faults(double perSecond) => new(TimeSpan.FromSeconds(1 / perSecond), Strike) { Scatter = 3 };

    /// <summary>A segment that is being timed does not wait for its turn to look for commands.</summary>
    public void Listen()
    {
        _timed.ForEach(segment => segment.Listen());
        _timed.RemoveAll(segment => !segment.AwaitsPlan);
    }

    /// <summary>The faults that no incident names, and the incidents that name no fault.</summary>
    public async Task<int> CountMisdiagnosedAsync(CancellationToken ending)
    {
        var reply = await api.ListIncidentsAsync(new IncidentsRequest(), cancellationToken: ending);
        var found = reply.Incidents.Select(each => (Key: (each.Robot, each.Component), Count: -1));
        return _made.Select(key => (Key: key, Count: 1)).Concat(found)
            .AggregateBy(each => each.Key, 0, (sum, each) => sum + each.Count)
            .Sum(balance => Math.Abs(balance.Value));
    }

    private void Strike(long number, TimeSpan due)
    {
        var among = Among;
        if (among == 0 || _patients[number % among] is not { Treatment.IsCompletedSuccessfully: true } patient)
        {
            Skipped += among == 0 ? 0 : 1;
            return;
        }

        var segment = patient.Robot.Segments[_chance.Next(patient.Robot.Segments.Count)];
        var planned = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        if (segment.Fail(Planned) is not { } bridge)
        {
            Skipped++;
            return;
        }

        _made.Enqueue((patient.Robot.Name, NameOf(segment, bridge)));
        _timed.Add(segment);
        patient.Dead.Add((segment, bridge));

        // Every other robot has its first repair early, or all the repairs would fall in the same round.
        var isRepairDue = ((number / among) + (number % among)) % FaultsBeforeRepair == 1
            || patient.Dead.Count == FaultsBeforeRepair;
        patient.Treatment = isRepairDue ? RepairAsync(patient, planned.Task) : planned.Task;

        void Planned()
        {
            Decisions.Record(due, clock.Elapsed);
            Interlocked.Increment(ref _planned);
            planned.SetResult();
        }
    }

    private async Task RepairAsync(Patient patient, Task planned)
    {
        await planned;
        foreach (var (segment, bridge) in patient.Dead)
        {
            segment.Mend(bridge);
            await api.RepairAsync(new RepairRequest
            {
                Robot = patient.Robot.Name,
                Component = NameOf(segment, bridge),
                Person = Operators.Person,
            });
        }

        patient.Dead.Clear();
    }

    private static string NameOf(LightSegment segment, int bridge) => $"{segment.Name}.bridge{bridge}";

    private sealed record Patient(LightRobot Robot)
    {
        public List<(LightSegment Segment, int Bridge)> Dead { get; } = [];

        public Task Treatment { get; set; } = Task.CompletedTask;
    }
}
