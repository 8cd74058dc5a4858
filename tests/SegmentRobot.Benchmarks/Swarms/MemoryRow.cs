using SegmentRobot.Bench.Swarms;
using SegmentRobot.Benchmarks.Rows;

namespace SegmentRobot.Benchmarks.Swarms;

internal sealed class MemoryRow() : Row("memory", "The supervisor's memory and processor time, up to 1,000 segments")
{
    /// <summary>That is 5% of the limit over the twenty minutes.</summary>
    private const double FlatMbPerMinute = 1;

    private static readonly TimeSpan Short = TimeSpan.FromSeconds(10);

    public override async Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort)
    {
        var (small, middle) = (await RunAsync(100, Short), await RunAsync(500, Short));
        var large = await RunAsync(Runs.Segments, effort == Effort.Long ? TimeSpan.FromMinutes(20) : Short);
        Figure[] figures =
        [
            new Figure($"Most resident memory in {large.Seconds} s", large.MemoryMb, "MB").AtMost(400),
            new Figure("Lost meanwhile", large.Lost(), "messages").AtMost(0),
            .. Scaling("Memory", "MB", run => run.MemoryMb),
            .. Scaling("Processor time", "% of a core", run => 100 * run.SupervisorCores),
        ];

        // A few seconds say nothing of a trend.
        var growth = new Figure("Growth over the second half", large.MemorySlopeMbPerMinute, "MB a minute");
        return effort == Effort.Long ? [.. figures, growth.AtMost(FlatMbPerMinute)] : figures;

        IEnumerable<Figure> Scaling(string what, string unit, Func<LoadReport, double> of) =>
            new[] { middle, large }.Select(run => new Figure($"{what} with {run.Segments:N0} segments", of(run), unit)
                .Beside($"with {small.Segments}", of(small))
                .AtMostTimesBaseline((double)run.Segments / small.Segments));
    }

    /// <summary>Each segment fails as often, whatever the size of the swarm.</summary>
    private static Task<LoadReport> RunAsync(int segments, TimeSpan duration) => Runs.OfAsync(new(segments, duration)
    {
        FaultsPerSecond = LoadSettings.DefaultFaultsPerSecond * segments / Runs.Segments,
    });
}
