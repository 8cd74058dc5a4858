using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Diagnosis;

/// <summary>What a probe says of the circuit that it ran through.</summary>
internal enum Reading
{
    Sound,

    /// <summary>The resistance is far too high.</summary>
    Weak,
    Open,
    Shorted,

    /// <summary>The supply was too low for the probe to mean anything.</summary>
    Unpowered,

    /// <summary>The relays did not take the routing, so nothing was probed.</summary>
    NotRouted,
}

internal static class Readings
{
    /// <summary>A motor at its hottest still gives 0.65.</summary>
    private const double WeakBelow = 0.55;

    /// <summary>Ten times what noise gives.</summary>
    private const double OpenBelow = 0.1;

    /// <summary>A supply that is too weak for the motors still gives a probe its 3 V, with room to spare.</summary>
    public const double LeastProbingVolts = 12;

    /// <param name="isSagging">The supply is known to be low, so that a low voltage is not the news.</param>
    public static Reading ReadingOf(this Result result, int bridge, bool isSagging = false) =>
        result.Probes.FirstOrDefault(probe => probe.Bridge == bridge) switch
        {
            null => Reading.NotRouted,

            // A pulse that was sized for a supply in a dip trips a sound bridge if the voltage returns just then.
            { Tripped: true } when isSagging || result.SupplyVolts >= DriveLimits.LeastSupplyVolts => Reading.Shorted,
            _ when result.SupplyVolts < (isSagging ? LeastProbingVolts : DriveLimits.LeastSupplyVolts) =>
                Reading.Unpowered,
            { Response: < OpenBelow } => Reading.Open,
            { Response: < WeakBelow } => Reading.Weak,
            _ => Reading.Sound,
        };

    public static string InWords(this Reading reading) => reading switch
    {
        Reading.Shorted => "a short circuit",
        Reading.Weak => "far too little current",
        _ => "no current",
    };
}
