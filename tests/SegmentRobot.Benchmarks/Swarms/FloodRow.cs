using SegmentRobot.Bench.Swarms;
using SegmentRobot.Benchmarks.Rows;

namespace SegmentRobot.Benchmarks.Swarms;

internal sealed class FloodRow()
    : Row("flood", "Symptom to plan with 1,000 segments, while one more sends 20,000 messages a second")
{
    public override async Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort)
    {
        var usual = new LoadSettings(Runs.Segments, TimeSpan.FromSeconds(effort == Effort.Long ? 30 : 10));
        List<Figure> figures = [];
        foreach (var kind in Enum.GetValues<FloodKind>())
        {
            figures.AddRange(LoadRow.FiguresOf(kind.ToString(), await Runs.OfAsync(usual with { Flood = kind })));
        }

        return figures;
    }
}
