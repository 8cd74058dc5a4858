using SegmentRobot.Bench.Swarms;
using SegmentRobot.Benchmarks.Rows;

namespace SegmentRobot.Benchmarks.Swarms;

internal sealed class MemoryRow() : Row("memory", "The supervisor's memory and processor time, up to 1,000 segments")
{
    /// <summary>That is 5% of the limit over the twenty minutes.</summary>
    private const double FlatMbPerMinute = 1;

    /// <summary>A cost that grew with the square of the swarm would give 2.5.</summary>
    private const double Linear = 1.5;

    private static readonly TimeSpan Short = TimeSpan.FromSeconds(10);

    public override async Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort)
    {
        var (small, middle) = (await RunAsync(100, Short), await RunAsync(500, Short));
        var large = await RunAsync(Runs.Segments, Short);
        var longest = effort == Effort.Long ? await RunAsync(Runs.Segments, TimeSpan.FromMinutes(20)) : large;
        Figure[] figures =
        [
            new Figure($"Most resident memory in {longest.Seconds} s", longest.MemoryMb, "MB").AtMost(400),
            .. Runs.Losses("Meanwhile", longest),
            .. Scaling("Memory", "MB", run => run.MemoryMb),
            .. Scaling("Processor time", "% of a core", run => 100 * run.SupervisorCores),
        ];

        // A few seconds say nothing of a trend.
        var growth = new Figure("Growth over the second half", longest.MemorySlopeMbPerMinute, "MB a minute");
        return effort == Effort.Long ? [.. figures, growth.AtMost(FlatMbPerMinute)] : figures;

        Figure[] Scaling(string what, string unit, Func<LoadReport, double> of) =>
        [
            .. new[] { small, middle, large }.Select(run => new Figure($"{what}, {run.Segments:N0}", of(run), unit)),
            new Figure($"{what} for each 100 segments above 500", PerHundred(middle, large, of), unit)
                .Beside("from 100 to 500", PerHundred(small, middle, of)).AtMostTimesBaseline(Linear),
        ];
    }

    private static double PerHundred(LoadReport from, LoadReport to, Func<LoadReport, double> of) =>
        100 * (of(to) - of(from)) / (to.Segments - from.Segments);

    /// <summary>Each segment fails and drives as often, whatever the size of the swarm.</summary>
    private static Task<LoadReport> RunAsync(int segments, TimeSpan duration) => Runs.OfAsync(new(segments, duration)
    {
        FaultsPerSecond = LoadSettings.DefaultFaultsPerSecond * segments / Runs.Segments,
        Operators = LoadSettings.DefaultOperators * segments / Runs.Segments,
    });
}
