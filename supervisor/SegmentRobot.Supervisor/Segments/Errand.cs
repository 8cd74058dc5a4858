using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Segments;

/// <summary>A request about one segment. It goes to that segment's master, unless another Pi is named.</summary>
internal sealed record Errand(int Segment, Request Request)
{
    /// <summary>The Pi that is to do it, on a bus or a path that it does not drive now.</summary>
    public int? Via { get; init; }

    /// <summary>It is to be done over that Pi's direct path.</summary>
    public bool IsDirect { get; init; }

    /// <summary>By default, far longer than the robot takes to coast to rest, with lost messages on top.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>With no routing and no probes, it asks to be told when all is at rest.</summary>
    public static Errand Probe(int segment, Routing? routing, params IEnumerable<int> bridges) =>
        new(segment, new Request { Routing = routing, Probes = { bridges.Select(bridge => (uint)bridge) } });

    /// <summary>Probes one bridge over and over, to catch it if it drops out now and then.</summary>
    public static Errand Soak(int segment, Routing? routing, int bridge, uint probes) =>
        new(segment, new Request { Routing = routing, Probes = { (uint)bridge }, Repeats = probes - 1 })
        {
            Patience = TimeSpan.FromSeconds(0.2 * probes),
        };

    public static Errand Examine(int segment, int via, bool resetIfSilent = false, bool thorough = false) =>
        new(segment, new Request { Examine = new() { ResetIfSilent = resetIfSilent, Thorough = thorough } })
        {
            Via = via,
        };

    public static Errand ReadHeartbeat(int segment, int via) =>
        new(segment, new Request { Examine = new() { ReadHeartbeat = true } }) { Via = via };

    /// <summary>Calls the other Pi on a segment's bus.</summary>
    public static Errand CallPi(int segment, int via) =>
        new(segment, new Request { Examine = new() { CallPi = true } }) { Via = via };
}
