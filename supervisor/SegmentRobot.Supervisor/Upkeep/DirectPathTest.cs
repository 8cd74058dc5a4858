using SegmentRobot.Contracts.Robots;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Upkeep;

/// <summary>Has each Pi probe bridges that are known to be sound over its direct path. The robot must stand.</summary>
/// <param name="mustYield">Whether something more urgent has come up.</param>
internal sealed class DirectPathTest(
    RobotDefinition robot, Ledger ledger, Chain chain, Requests requests, Suspicions suspicions, Scheduler scheduler,
    Func<bool> mustYield)
{
    private Condition Condition => ledger.Condition;

    /// <exception cref="InterruptedException">It has had to yield, or a segment has gone silent.</exception>
    public async Task RunAsync()
    {
        // The bridges in use and their motors have just been proven through the ATmega.
        var inUse = Condition.Configuration.Connections
            .Where(each => each.InUse)
            .ToLookup(each => each.Bridge.Segment, each => each.Bridge.Index);
        var segments = chain.Segments.Where(segment => Condition.HasPi(segment)
            && Condition.Configuration.Segments[segment].Control != Control.Direct
            && !Condition.Failed.Contains(segment, Part.Direct)).ToList();
        foreach (var segment in segments.Where(each => !inUse.Contains(each) && chain.MasterOf(each) is not null))
        {
            await WithIdleBridgeAsync(segment);
        }

        List<Errand> errands = [.. segments.Where(inUse.Contains).Select(segment => Probe(segment, inUse[segment]))];

        // A supply that fails just then spoils one test, and shows in the next.
        foreach (var errand in await FindDeadAsync(await FindDeadAsync(errands)))
        {
            // So may a motor, which the ATmega then cannot drive either.
            await HandBackAsync();
            var bridges = inUse[errand.Segment];
            var proof = await requests.RunAsync([Errand.Probe(errand.Segment, null, bridges)], mustYield);
            if (bridges.Any(bridge => proof[0].ReadingOf(bridge) == Reading.Sound))
            {
                suspicions.Add(Dead(errand.Segment));
            }
        }
    }

    private static Errand Probe(int segment, IEnumerable<int> bridges) =>
        Errand.Probe(segment, null, bridges) with { Via = segment, IsDirect = true };

    private static Finding Dead(int segment) =>
        new(new Component(segment, Part.Direct), "no current flows when it drives sound bridges");

    /// <summary>
    /// A segment that drives nothing has its test load, or the motors that frozen relays have left connected. The
    /// bridge is proven before and after.
    /// </summary>
    private async Task WithIdleBridgeAsync(int segment)
    {
        var (home, isFrozen) = (Routings.Of(Condition.Configuration, segment), Condition.IsFrozen(segment));
        foreach (var bridge in Enumerable.Range(0, robot.Segments[segment].Bridges)
            .Where(index => home.Uses(index) == isFrozen)
            .Where(index => !Condition.Failed.Contains(new Bridge(segment, index).Component))
            .Take(1))
        {
            var failures = 0;
            while (await IsSoundAsync(bridge) && ++failures <= 2)
            {
                var dead = await FindDeadAsync([Probe(segment, [bridge])]);
                await HandBackAsync();
                if (dead.Count == 0)
                {
                    break;
                }
            }

            await requests.RunAsync([Errand.Probe(segment, isFrozen ? null : home)], mustYield);
            if (failures > 2)
            {
                suspicions.Add(Dead(segment));
            }
        }

        async Task<bool> IsSoundAsync(int bridge)
        {
            var probe = Errand.Probe(segment, isFrozen ? null : home.WithOnTestLoad(bridge), bridge);
            return (await requests.RunAsync([probe], mustYield))[0].ReadingOf(bridge, IsSagging(segment))
                == Reading.Sound;
        }
    }

    private async Task HandBackAsync()
    {
        await scheduler.Wait(Chain.MultiplexerHold);
        await scheduler.Until(() => chain.FirstUnheard is null || mustYield(), TimeSpan.FromSeconds(1));
    }

    private async Task<List<Errand>> FindDeadAsync(List<Errand> errands) =>
    [
        .. from pair in errands.Zip(await requests.RunAsync(errands, mustYield))
           where pair.First.Request.Probes.All(bridge =>
               pair.Second.ReadingOf((int)bridge, IsSagging(pair.First.Segment)) is Reading.Open or Reading.NotRouted)
           select pair.First,
    ];

    private bool IsSagging(int segment) => Condition.Failed.Contains(segment, Part.Supply);
}
