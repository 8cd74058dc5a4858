namespace SegmentRobot.Benchmarks.Rows;

/// <summary>A measured value. One with no target is only reported.</summary>
internal sealed record Figure(string What, double Value, string Unit)
{
    /// <summary>What it is compared with: measured in the same run, and in the same unit.</summary>
    public Baseline? Baseline { get; init; }

    public Target? Target { get; init; }

    /// <summary>A value that could not be measured, and so is not a number, misses any target.</summary>
    public bool IsMiss => Target is { } target && !target.IsMetBy(target.IsRatio ? Ratio : Value);

    public double Ratio => Value / (Baseline?.Value ?? double.NaN);

    public Figure Beside(string what, double value) => this with { Baseline = new(what, value) };

    public Figure AtMost(double limit) => this with { Target = new(limit, IsCeiling: true, IsRatio: false) };

    public Figure AtLeast(double limit) => this with { Target = new(limit, IsCeiling: false, IsRatio: false) };

    public Figure AtMostTimesBaseline(double times) =>
        this with { Target = new(times, IsCeiling: true, IsRatio: true) };

    public Figure AtLeastTimesBaseline(double times) =>
        this with { Target = new(times, IsCeiling: false, IsRatio: true) };
}

internal sealed record Baseline(string What, double Value);

/// <param name="IsRatio">Whether the limit is a multiple of the baseline.</param>
internal sealed record Target(double Limit, bool IsCeiling, bool IsRatio)
{
    public bool IsMetBy(double value) => IsCeiling ? value <= Limit : value >= Limit;
}
