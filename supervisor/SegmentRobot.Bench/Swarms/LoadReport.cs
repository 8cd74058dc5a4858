namespace SegmentRobot.Bench.Swarms;

/// <summary>What <c>segbot bench load --json</c> prints. docs/load.md says what each figure is.</summary>
internal sealed record LoadReport
{
    public required int Segments { get; init; }

    public required int Robots { get; init; }

    public required int Driving { get; init; }

    public required double Seconds { get; init; }

    public required string Encoding { get; init; }

    public required long Sent { get; init; }

    public required long Received { get; init; }

    public required long LostInWarmUp { get; init; }

    public required long Shed { get; init; }

    public required long Unrecorded { get; init; }

    public required long FloodDropped { get; init; }

    public required long CommandsLost { get; init; }

    public required long Faults { get; init; }

    public required int Unanswered { get; init; }

    public required int Skipped { get; init; }

    public required int Misdiagnosed { get; init; }

    public required int LeasesLost { get; init; }

    public required double DecisionP50Ms { get; init; }

    public required double DecisionP99Ms { get; init; }

    public required double DecisionMaxMs { get; init; }

    public required double FloorP50Ms { get; init; }

    public required double FloorP99Ms { get; init; }

    public required double FloorMaxMs { get; init; }

    public double Ratio => Math.Round(DecisionP99Ms / FloorP99Ms, 2);

    public required double LatenessP99Ms { get; init; }

    public required double LatenessMaxMs { get; init; }

    public required double MemoryMb { get; init; }

    public required double MemorySlopeMbPerMinute { get; init; }

    public required double SupervisorCores { get; init; }

    public required double GeneratorCores { get; init; }

    /// <summary>Every message came through, both ways, and every fault and request had its answer.</summary>
    public bool NothingLost => Received == Sent && CommandsLost == 0 && Unanswered == 0;
}
