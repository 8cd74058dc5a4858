using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Diagnosis;

/// <summary>Finds which part of a circuit is broken, if any: the supply, the bridge, the switch or the motor.</summary>
internal sealed class CircuitTest(
    RobotDefinition robot, Ledger ledger, Chain chain, Requests requests, ShortTest shorts, Odometer odometer,
    Scheduler scheduler)
{
    /// <summary>How many probes have to agree on a motor whose bridge cannot be proven.</summary>
    public const int RoundsWithoutTestLoad = 3;

    /// <summary>Some 5 s of them while the robot stands. It is the motor that is blamed if they all pass.</summary>
    private const uint ProbesToClearABridge = 120;

    private const double RestingMetresPerSecond = 0.015;

    /// <summary>A short across a motor at this speed draws 2.7 A, about a quarter of a relay's rating.</summary>
    private const double FastMetresPerSecond = 0.25;

    /// <summary>A motor is probed only once it has coasted to rest. From top speed, that takes longer.</summary>
    private static readonly TimeSpan Coasting = TimeSpan.FromMilliseconds(250);

    /// <summary>Returns nothing if the circuit is sound now. It may leave the bridge on the test load.</summary>
    /// <param name="soaks">Whether the bridge is to be kept on the test load long enough to catch a drop-out.</param>
    public async Task<IReadOnlyList<Finding>> RunAsync(Bridge bridge, Motor motor, bool soaks = false)
    {
        if (ledger.Condition.IsFrozen(bridge.Segment))
        {
            return await WithoutTestLoadAsync(bridge, motor);
        }

        // A bridge that drops out now and then could fail just the motor's probe. So the motor is blamed only if it
        // fails twice, with the bridge proven before each time.
        var reading = Reading.Sound;
        for (var round = 0; round < 2; round++)
        {
            var routing = chain.RoutingOf(bridge.Segment) ?? throw new InterruptedException();
            var (loaded, isSoak) = (routing.WithOnTestLoad(bridge.Index), soaks && round == 0);
            var onTestLoad = await OnTestLoadAsync(bridge, loaded, isSoak);
            if (onTestLoad == Reading.Weak)
            {
                // A bridge passes all or nothing, so that probe was cut short: by a drop-out, or by a change of paths.
                await scheduler.Wait(Coasting);
                onTestLoad = await OnTestLoadAsync(bridge, loaded, isSoak);
            }

            if (onTestLoad != Reading.Sound)
            {
                return onTestLoad == Reading.NotRouted
                    ? [Stuck(bridge.Segment), .. await WithoutTestLoadAsync(bridge, motor)]
                    : [Unpowered(bridge, onTestLoad) ?? OnTestLoad(bridge, onTestLoad)];
            }

            if (round == 0)
            {
                await CoastAsync();
            }

            reading = await ProbeAsync(bridge, Routings.Of(ledger.Condition.Configuration, bridge.Segment));
            if (reading is Reading.Sound or Reading.NotRouted or Reading.Unpowered)
            {
                return reading == Reading.Sound ? [] : [Unpowered(bridge, reading) ?? Stuck(bridge.Segment)];
            }
        }

        return [Broken(motor, bridge, reading)];
    }

    /// <summary>Ends once a motor can be probed.</summary>
    public async Task CoastAsync()
    {
        await scheduler.Wait(Coasting);
        await StandstillAsync();
    }

    /// <summary>Ends once the wheels say that the robot stands, or it has had time enough to stop.</summary>
    public Task StandstillAsync() =>
        scheduler.Until(() => Math.Abs(odometer.MetresPerSecond) < RestingMetresPerSecond, 2 * Coasting);

    /// <summary>Ends at once unless the robot is fast.</summary>
    public Task StandstillIfFastAsync() =>
        Math.Abs(odometer.MetresPerSecond) > FastMetresPerSecond ? StandstillAsync() : Task.CompletedTask;

    /// <summary>These words in an incident say which motor shares the suspicion, across restarts too.</summary>
    public static string Between(string motor) =>
        $"between it and {motor}, and frozen relays cannot tell the two apart";

    public static Finding Stuck(int segment) =>
        new(new Component(segment, Part.Switch), "its relays do not follow their commands");

    public static Finding OnTestLoad(Bridge bridge, Reading reading) =>
        new(bridge.Component, $"a probe finds {reading.InWords()}, even on the test load");

    public static Finding Weak(Motor motor) =>
        new(motor.Component, "probes find far too little current, though frozen relays cannot prove its bridge")
        {
            IsProvisional = true,
        };

    public Finding Broken(Motor motor, Bridge proven, Reading reading) => new(
        motor.Component,
        $"a probe finds {reading.InWords()}, though {robot.NameOf(proven.Component)} works on the test load");

    public Finding Either(Bridge bridge, Motor motor, Reading reading) =>
        new(bridge.Component, $"a probe finds {reading.InWords()} {Between(robot.NameOf(motor.Component))}")
        {
            IsProvisional = true,
        };

    private static Finding? Unpowered(Bridge bridge, Reading reading) => reading == Reading.Unpowered
        ? new Finding(new Component(bridge.Segment, Part.Supply), "its voltage is too low to drive a motor")
        : null;

    /// <summary>
    /// With frozen relays the bridge cannot be proven, so the motor is never blamed for an open circuit.
    /// </summary>
    private async Task<IReadOnlyList<Finding>> WithoutTestLoadAsync(Bridge bridge, Motor motor)
    {
        await CoastAsync();
        if (await IsDirectPathOpenAsync(bridge.Segment))
        {
            return [new Finding(new Component(bridge.Segment, Part.Direct), "no bridge passes any current over it")];
        }

        var reading = await ProbeAsync(bridge, routing: null);

        // A bridge passes all or nothing, so only a motor gives a weak current time after time.
        for (var round = 1; reading == Reading.Weak; round++)
        {
            if (round == RoundsWithoutTestLoad)
            {
                return [Weak(motor)];
            }

            reading = await ProbeAsync(bridge, routing: null);
        }

        return reading == Reading.Sound ? [] : [Unpowered(bridge, reading) ?? Either(bridge, motor, reading)];
    }

    /// <summary>Several circuits do not break at once, so what they share has.</summary>
    private async Task<bool> IsDirectPathOpenAsync(int segment)
    {
        var (failed, configuration) = ledger.Condition;
        List<int> bridges =
        [
            .. from each in configuration.Connections
               where each.Bridge.Segment == segment
               where !failed.Contains(each.Bridge.Component) && !failed.Contains(each.Motor.Component)
               select each.Bridge.Index,
        ];
        return configuration.Segments[segment].Control == Control.Direct && bridges.Count > 1
            && await requests.RunAsync(Errand.Probe(segment, null, bridges)) is var result
            && bridges.TrueForAll(bridge => result.ReadingOf(bridge) == Reading.Open);
    }

    /// <summary>The spares are probed along with it, since one of them may be about to take its motor.</summary>
    private async Task<Reading> OnTestLoadAsync(Bridge bridge, Routing routing, bool soaks)
    {
        var spares = Enumerable.Range(0, robot.Segments[bridge.Segment].Bridges).Where(index =>
            !routing.Uses(index) && !ledger.Condition.Failed.Contains(new Bridge(bridge.Segment, index).Component));
        var result = await requests.RunAsync(soaks
            ? Errand.Soak(bridge.Segment, routing, bridge.Index, ProbesToClearABridge)
            : Errand.Probe(bridge.Segment, routing, [bridge.Index, .. spares]));
        shorts.Note(bridge.Segment, result);
        return result.ReadingOf(bridge.Index);
    }

    private async Task<Reading> ProbeAsync(Bridge bridge, Routing? routing) =>
        (await requests.RunAsync(Errand.Probe(bridge.Segment, routing, bridge.Index))).ReadingOf(bridge.Index);
}
