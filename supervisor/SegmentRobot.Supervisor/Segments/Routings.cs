using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using Input = SegmentRobot.Contracts.V1.Routing.Types.Input;

namespace SegmentRobot.Supervisor.Segments;

/// <summary>Converts between the planner's configuration of the robot and each segment's relays.</summary>
internal static class Routings
{
    public static Routing Of(Configuration configuration, int segment)
    {
        var own = configuration.Segments[segment];
        var routing = new Routing { Left = InputOf(own.Left), Right = InputOf(own.Right), Tool = InputOf(own.Tool) };
        foreach (var neighbour in (ReadOnlySpan<int>)[segment - 1, segment + 1])
        {
            for (var load = Load.Left;
                load <= Load.Right && neighbour >= 0 && neighbour < configuration.Segments.Length;
                load++)
            {
                if (configuration.Segments[neighbour][load].Bridge is { } lent && lent.Segment == segment)
                {
                    (routing.Harness, routing.HarnessToRear) = (Input.Bridge0 + lent.Index, neighbour > segment);
                }
            }
        }

        return routing;

        Input InputOf(Feed feed) => feed.Bridge switch
        {
            null => Input.None,
            { } bridge when bridge.Segment == segment => Input.Bridge0 + bridge.Index,
            { } bridge => bridge.Segment < segment ? Input.FrontHarness : Input.RearHarness,
        };
    }

    public static bool Uses(this Routing routing, int bridge) =>
        ((ReadOnlySpan<Input>)[routing.Left, routing.Right, routing.Tool, routing.Harness, routing.TestLoad])
            .Contains(Input.Bridge0 + bridge);

    /// <summary>The same routing, with a bridge taken off whatever it feeds and put on the test load.</summary>
    public static Routing WithOnTestLoad(this Routing routing, int bridge)
    {
        var tested = Input.Bridge0 + bridge;
        return new Routing
        {
            Left = Free(routing.Left),
            Right = Free(routing.Right),
            Tool = Free(routing.Tool),
            Harness = Free(routing.Harness),
            HarnessToRear = routing.HarnessToRear,
            TestLoad = tested,
        };

        Input Free(Input input) => input == tested ? Input.None : input;
    }

    /// <summary>
    /// Whether going from one routing to the other moves a relay that a neighbour's current runs through. None runs
    /// through an empty harness, which the test of a switch turns round.
    /// </summary>
    public static bool DisturbsLoan(Routing from, Routing to) =>
        from.Harness != to.Harness || (from.Harness != Input.None && from.HarnessToRear != to.HarnessToRear)
        || (from.Left != to.Left && (IsHarness(from.Left) || IsHarness(to.Left)))
        || (from.Right != to.Right && (IsHarness(from.Right) || IsHarness(to.Right)));

    /// <summary>
    /// The configuration with each motor fed as the relays say. A motor stays in use only if it is on the bridge that
    /// it was on.
    /// </summary>
    public static Configuration AsRouted(Configuration configuration, IReadOnlyList<Routing> relays)
    {
        for (var segment = 0; segment < relays.Count; segment++)
        {
            Input[] inputs = [relays[segment].Left, relays[segment].Right, relays[segment].Tool];
            foreach (var load in Enum.GetValues<Load>())
            {
                var motor = new Motor(segment, load);
                var bridge = Trace(relays, segment, inputs[(int)load]);
                if (bridge != configuration[motor].Bridge)
                {
                    configuration = configuration.With(motor, bridge is { } other ? Feed.IdleOn(other) : Feed.None);
                }
            }
        }

        return configuration;
    }

    private static bool IsHarness(Input input) => input is Input.FrontHarness or Input.RearHarness;

    private static Bridge? Trace(IReadOnlyList<Routing> relays, int segment, Input input)
    {
        if (!IsHarness(input))
        {
            return input == Input.None ? null : new Bridge(segment, input - Input.Bridge0);
        }

        var lender = input == Input.FrontHarness ? segment - 1 : segment + 1;
        return relays.ElementAtOrDefault(lender) is { } lending && lending.HarnessToRear == lender < segment
            ? Trace(relays, lender, lending.Harness)
            : null;
    }
}
