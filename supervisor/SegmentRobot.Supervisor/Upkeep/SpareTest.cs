using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;
using Input = SegmentRobot.Contracts.V1.Routing.Types.Input;

namespace SegmentRobot.Supervisor.Upkeep;

/// <summary>
/// Tries the idle bridges and the switches. It touches nothing that is in use, so it is safe on the move.
/// </summary>
internal sealed class SpareTest(
    RobotDefinition robot, Ledger ledger, Chain chain, Requests requests, Suspicions suspicions, Scheduler scheduler)
{
    /// <summary>Some 2.5 s of them beside running motors.</summary>
    public const uint ProbesOnTheMove = 40;

    /// <summary>Probes follow each other faster while the robot stands.</summary>
    public const uint ProbesAtRest = 64;

    /// <summary>By then the bridges in use have shown it, if it is their direct path that passes no current.</summary>
    private static readonly TimeSpan PathShowsWithin = TimeSpan.FromMilliseconds(400);

    /// <summary>
    /// The direct path cannot read the relays, which may have moved since they were last read. So for each segment on
    /// it, this is the spare that has shown by a current that it is on the test load.
    /// </summary>
    private readonly int?[] _provenOnTestLoad = new int?[robot.Segments.Length];

    private Condition Condition => ledger.Condition;

    /// <param name="probes">For each bridge on the test load. One that drops out passes any single probe.</param>
    /// <param name="mustYield">Whether something more urgent has come up.</param>
    /// <exception cref="InterruptedException">It has had to yield, or a segment has gone silent.</exception>
    public async Task RunAsync(uint probes, Func<bool> mustYield)
    {
        var steps = chain.Segments.Select(segment => new Queue<Step>(StepsOf(segment))).ToList();
        while (steps.FindAll(queue => queue.Count > 0) is { Count: > 0 } busy)
        {
            var due = busy.ConvertAll(queue => queue.Dequeue());
            var doubted = await TryAsync(due, probes, mustYield);
            if (doubted.Exists(each => Condition.Configuration.Segments[each.Step.Segment].Control == Control.Direct))
            {
                await scheduler.Until(mustYield, PathShowsWithin);
            }

            // A dip of the supply or a reset of the chip spoils a probe too, but not two.
            foreach (var (_, finding) in await TryAsync(doubted.ConvertAll(each => each.Step), probes, mustYield))
            {
                suspicions.Add(finding);
            }
        }
    }

    private async Task<List<(Step Step, Finding Finding)>> TryAsync(
        List<Step> steps, uint probes, Func<bool> mustYield)
    {
        var errands = steps.ConvertAll(step => probes > 1 && SpareOnTestLoad(step) is { } spare
            ? Errand.Soak(step.Segment, step.Routing, spare, probes)
            : Errand.Probe(step.Segment, step.Routing, step.Bridges));
        return
        [
            .. from pair in steps.Zip(await requests.RunAsync(errands, mustYield))
               let finding = Judge(pair.First, pair.Second)
               where finding is not null
               select (pair.First, finding),
        ];
    }

    private int? SpareOnTestLoad(Step step) =>
        (step.Routing ?? chain.RoutingOf(step.Segment))?.TestLoad - Input.Bridge0 is { } index
        && step.Bridges.Contains(index)
            ? index
            : null;

    private Finding? Judge(Step step, Result result)
    {
        if (step.Routing is not null && result.Routing is not null && !step.Routing.Equals(result.Routing))
        {
            return CircuitTest.Stuck(step.Segment);
        }

        var isSagging = Condition.Failed.Contains(step.Segment, Part.Supply);
        ref var proven = ref _provenOnTestLoad[step.Segment];
        proven = result.Routing is not null ? null
            : SpareOnTestLoad(step) is { } spare && result.ReadingOf(spare, isSagging) == Reading.Sound ? spare
            : proven;

        // Only a bridge in use would show that it is the direct path which has failed.
        var isPathWatched = Condition.Configuration.Connections.Any(
            each => each.InUse && each.Bridge.Segment == step.Segment);
        var loaded = result.Routing?.TestLoad - Input.Bridge0 ?? (isPathWatched ? proven : null);
        return (
            from index in step.Bridges
            let reading = result.ReadingOf(index, isSagging)
            let isOnTestLoad = index == loaded
            where reading == Reading.Shorted || (isOnTestLoad && reading is Reading.Open or Reading.Weak)
            select isOnTestLoad
                ? CircuitTest.OnTestLoad(new Bridge(step.Segment, index), reading)
                : ShortTest.Shorted(new Bridge(step.Segment, index))).FirstOrDefault();
    }

    private IEnumerable<Step> StepsOf(int segment)
    {
        var (configuration, failed) = (Condition.Configuration, Condition.Failed);
        var idle = Enumerable.Range(0, robot.Segments[segment].Bridges)
            .Where(index => !configuration.Connections.Any(each => each.Bridge == new Bridge(segment, index)))
            .ToLookup(index => failed.Contains(new Bridge(segment, index).Component));
        int[] spares = [.. idle[false]];

        // With no way to the test load, a short is all that a probe can find, unless a spare is stuck on it.
        if (Condition.IsFrozen(segment))
        {
            return
                from spare in chain.MasterOf(segment) is null ? [] : spares
                group spare by chain.RoutingOf(segment)?.TestLoad == Input.Bridge0 + spare into alike
                select new Step(segment, null, [.. alike]);
        }

        // With no spare, the switch is proven by a relay that carries nothing.
        var home = Routings.Of(configuration, segment);
        IEnumerable<Step> tests =
            spares.Length > 0 ? spares.Select(spare => new Step(segment, home.WithOnTestLoad(spare), [spare]))
            : home.Harness == Input.None ? [new(segment, new Routing(home) { HarnessToRear = true }, [])]
            : idle[true].Take(1).Select(dead => new Step(segment, home.WithOnTestLoad(dead), []));
        return [.. tests, new(segment, home, [])];
    }

    /// <param name="Routing">Null to leave the relays alone.</param>
    private sealed record Step(int Segment, Routing? Routing, int[] Bridges);
}
