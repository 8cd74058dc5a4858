using SegmentRobot.Bench.Swarms;
using SegmentRobot.Benchmarks.Rows;
using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.Benchmarks.Swarms;

internal sealed class LoadRow() : Row("load", "Symptom published to plan received, with 1,000 segments at 10 Hz")
{
    public override async Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort)
    {
        var usual = new LoadSettings(Runs.Segments, TimeSpan.FromSeconds(effort == Effort.Long ? 60 : 15));
        List<Figure> figures = [];
        foreach (var (name, encoding) in new[] { ("JSON", PayloadEncoding.Json), ("Binary", PayloadEncoding.Binary) })
        {
            var run = await Runs.OfAsync(usual with { Encoding = encoding });
            figures.AddRange(FiguresOf(name, run));
            figures.Add(new Figure($"{name}: median", run.DecisionP50Ms, "ms")
                .Beside("a bare request", run.FloorP50Ms));
            figures.Add(new Figure($"{name}: the generator's lateness, p99", run.LatenessP99Ms, "ms"));
        }

        return figures;
    }

    public static Figure[] FiguresOf(string name, LoadReport run) =>
    [
        new Figure($"{name}: p99 of {run.Faults} faults", run.DecisionP99Ms, "ms")
            .Beside("a bare request with a synced write", run.FloorP99Ms).AtMostTimesBaseline(3),
        .. Runs.Losses(name, run),
    ];
}
