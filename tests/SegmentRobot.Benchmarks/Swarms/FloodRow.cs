using SegmentRobot.Bench.Swarms;
using SegmentRobot.Benchmarks.Rows;

namespace SegmentRobot.Benchmarks.Swarms;

internal sealed class FloodRow()
    : Row("flood", "Symptom to plan with 1,000 segments, while one more sends 20,000 messages a second")
{
    /// <summary>Making the flood takes processor time from the supervisor too, and no two runs are alike.</summary>
    private const double NotSlowed = 1.5;

    public override async Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort)
    {
        var usual = new LoadSettings(Runs.Segments, TimeSpan.FromSeconds(effort == Effort.Long ? 30 : 10));
        var calm = await Runs.OfAsync(usual);
        List<Figure> figures = [];
        foreach (var kind in Enum.GetValues<FloodKind>())
        {
            var run = await Runs.OfAsync(usual with { Flood = kind });
            figures.Add(new Figure($"{kind}: median", run.DecisionP50Ms, "ms")
                .Beside("with no flood", calm.DecisionP50Ms).AtMostTimesBaseline(NotSlowed));
            figures.Add(new Figure($"{kind}: p99", run.DecisionP99Ms, "ms")
                .Beside("with no flood", calm.DecisionP99Ms));
            figures.AddRange(Runs.Losses(kind.ToString(), run));
        }

        return figures;
    }
}
