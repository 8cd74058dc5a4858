using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.Bench.Swarms;

internal enum FloodKind
{
    Telemetry,
    Symptoms,
    Junk,
}

/// <summary>What a run of <c>segbot bench load</c> is to be.</summary>
/// <param name="Duration">The part that is measured, after the warm-up.</param>
internal sealed record LoadSettings(int Segments, TimeSpan Duration)
{
    /// <summary>Below the embedded broker's limit on connections.</summary>
    public const int MostSegments = 4000;

    /// <summary>The robots drive throughout, and must not come to the end of their reels.</summary>
    public const int MostSeconds = 7200;

    public const int DefaultPerRobot = 3;

    /// <summary>Far more than any swarm has, so that a short run gives a percentile enough samples.</summary>
    public const double DefaultFaultsPerSecond = 20;

    /// <summary>A large crew.</summary>
    public const int DefaultOperators = 20;

    /// <summary>So many robots drive. The others stand, and report and are commanded as often.</summary>
    public int Operators { get; init; } = DefaultOperators;

    public int PerRobot { get; init; } = DefaultPerRobot;

    public PayloadEncoding Encoding { get; init; } = PayloadEncoding.Json;

    public double FaultsPerSecond { get; init; } = DefaultFaultsPerSecond;

    public FloodKind? Flood { get; init; }
}
