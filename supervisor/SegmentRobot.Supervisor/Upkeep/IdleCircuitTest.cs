using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using Input = SegmentRobot.Contracts.V1.Routing.Types.Input;

namespace SegmentRobot.Supervisor.Upkeep;

/// <summary>
/// Tries the motors that are out of use, as on a towed segment, since a repair would call them back. The robot must
/// stand. Each takes a few probes, and gives way to nothing: while a motor is on trial, the relays look misrouted.
/// </summary>
internal sealed class IdleCircuitTest(
    RobotDefinition robot, Ledger ledger, Chain chain, Requests requests, CircuitTest circuit, Suspicions suspicions)
{
    private Condition Condition => ledger.Condition;

    /// <exception cref="InterruptedException">A segment has gone silent.</exception>
    public async Task RunAsync()
    {
        List<Motor> idle =
        [
            .. from segment in chain.Segments
               from load in Enum.GetValues<Load>()
               let motor = new Motor(segment, load)
               where robot.Segments[segment].Has(motor.Component.Part) && !Condition.Configuration[motor].InUse
               where BridgeFor(motor) is not null
               select motor,
        ];
        if (idle.Count > 0)
        {
            await circuit.CoastAsync();
        }

        foreach (var motor in idle)
        {
            var finding = BridgeFor(motor) is not { } bridge ? null
                : Condition.Configuration[motor].Bridge is null ? await BorrowAsync(bridge, motor)
                : await AsConnectedAsync(bridge, motor);
            if (finding is not null)
            {
                suspicions.Add(finding);
            }
        }
    }

    /// <summary>The bridge that frozen relays have left it on, or else a powered one that can be put on it.</summary>
    private Bridge? BridgeFor(Motor motor)
    {
        if (Condition.Configuration[motor].Bridge is { } connected)
        {
            return HasFailed(connected.Component) || chain.MasterOf(connected.Segment) is null ? null : connected;
        }

        int[] hosts = motor.IsDrive ? [motor.Segment, motor.Segment - 1, motor.Segment + 1] : [motor.Segment];
        return Condition.IsFrozen(motor.Segment) || HasFailed(motor.Component) ? null : (
            from host in hosts.Intersect(chain.Segments)
            where !Condition.IsFrozen(host) && chain.Board(host)?.SupplyVolts >= Readings.LeastProbingVolts
            let home = Routings.Of(Condition.Configuration, host)
            where host == motor.Segment || home.Harness == Input.None
            from index in Enumerable.Range(0, robot.Segments[host].Bridges)
            let bridge = new Bridge(host, index)
            where !HasFailed(bridge.Component) && home.Harness != Input.Bridge0 + index
            orderby host != motor.Segment, home.Uses(index)
            select (Bridge?)bridge).FirstOrDefault();
    }

    /// <summary>As in a diagnosis, the motor has to fail twice, with the bridge proven before each time.</summary>
    private async Task<Finding?> BorrowAsync(Bridge bridge, Motor motor)
    {
        var home = Condition.Configuration;
        var trial = home.Connections.Where(each => each.Bridge == bridge)
            .Aggregate(home, (freed, each) => freed.With(each.Motor, Feed.None))
            .With(motor, Feed.IdleOn(bridge));
        var onTestLoad = Routings.Of(home, bridge.Segment).WithOnTestLoad(bridge.Index);

        // The motor's end of a loan moves first and last, while the harness is empty.
        var isLoan = bridge.Segment != motor.Segment;
        var isReached = !isLoan || await RouteAsync(motor.Segment, trial);
        var (reading, failures) = (Reading.Sound, 0);
        while (isReached && failures < 2 && await ProbeAsync(bridge, onTestLoad) == Reading.Sound
            && (reading = await ProbeAsync(bridge, Routings.Of(trial, bridge.Segment))) is Reading.Open or Reading.Weak)
        {
            failures++;
        }

        await RouteAsync(bridge.Segment, home);
        if (isLoan)
        {
            await RouteAsync(motor.Segment, home);
        }

        return failures == 2 ? circuit.Broken(motor, bridge, reading) : null;
    }

    private async Task<bool> RouteAsync(int segment, Configuration configuration)
    {
        var routing = Routings.Of(configuration, segment);
        return routing.Equals((await requests.RunAsync(Errand.Probe(segment, routing))).Routing);
    }

    private async Task<Finding?> AsConnectedAsync(Bridge bridge, Motor motor)
    {
        var reading = await ProbeAsync(bridge, routing: null);
        for (var round = 1; round < CircuitTest.RoundsWithoutTestLoad && reading != Reading.Sound; round++)
        {
            reading = await ProbeAsync(bridge, routing: null) == reading ? reading : Reading.Sound;
        }

        // No current is no news from a motor that has failed, and on the direct path it may be the path's doing.
        var isDirect = Condition.Configuration.Segments[bridge.Segment].Control == Control.Direct;
        return reading switch
        {
            Reading.Shorted => ShortTest.Shorted(bridge),
            _ when HasFailed(motor.Component) => null,
            Reading.Weak => CircuitTest.Weak(motor),
            Reading.Open when !isDirect => circuit.Either(bridge, motor, reading),
            _ => null,
        };
    }

    private bool HasFailed(Component component) => Condition.Failed.Contains(component);

    private async Task<Reading> ProbeAsync(Bridge bridge, Routing? routing) =>
        (await requests.RunAsync(Errand.Probe(bridge.Segment, routing, bridge.Index)))
            .ReadingOf(bridge.Index, isSagging: Condition.Failed.Contains(bridge.Segment, Part.Supply));
}
