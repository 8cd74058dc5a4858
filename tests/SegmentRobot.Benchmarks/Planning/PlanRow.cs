using System.Diagnostics;
using SegmentRobot.Benchmarks.Rows;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Degradation.Checking;
using SegmentRobot.Degradation.Planning;
using SegmentRobot.Degradation.Tests.Planning;

namespace SegmentRobot.Benchmarks.Planning;

/// <summary>
/// Looks for the question that the planner takes longest over: first among the lives of random robots, and then by
/// changing the faults of the slowest few, and of the hard case, wherever that makes them slower. A plan's time is the
/// least of several, since the work is the same each time and all else is the machine's.
/// </summary>
internal sealed class PlanRow() : Row("plan", "one plan, for the slowest faults that a seeded search finds")
{
    /// <summary>What brute force gets through in about a tenth of a second.</summary>
    private const double MostRoutings = 5e6;

    public override Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort)
    {
        var scale = effort == Effort.Long ? 10 : 1;
        var (small, large) = (Lives(segments: 3, robots: 100 * scale), Lives(segments: 32, robots: 60 * scale));
        var (bruteForce, compared, unequal) = Compare(small);
        return Task.FromResult<IReadOnlyList<Figure>>(
        [
            new Figure($"3 segments, median of {compared.Count}", compared.Select(Time).Median(), "ms")
                .Beside("brute force", bruteForce).AtMost(1),
            Slowest(small, changes: 500 * scale).AtMost(1),
            new Figure($"32 segments, median of {large.Count}", large.Select(Time).Median(), "ms").AtMost(50),
            Slowest(large, changes: 500 * scale).AtMost(50),
            new Figure($"Of those {compared.Count}, not equal to brute force", unequal, "").AtMost(0),
            new Figure("Of all, rejected by the checker", small.Concat(large).Count(IsRejected), "").AtMost(0),
        ]);
    }

    private static List<Episode> Lives(int segments, int robots) =>
    [
        .. Enumerable.Range(0, robots)
            .SelectMany(seed => new RandomHistory(seed, segments).Episodes(count: 8, mostFaultsAtOnce: segments)),
    ];

    private static (double MedianMs, List<Episode> Compared, int Unequal) Compare(List<Episode> episodes)
    {
        var compared = episodes.FindAll(episode => new BruteForce(episode, withSpares: true).Size <= MostRoutings);
        var (times, unequal) = (new List<double>(), 0);
        foreach (var episode in compared)
        {
            var began = Stopwatch.GetTimestamp();
            var best = Objective.Best(episode);
            times.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
            unequal += best == Objective.OfPlan(episode) ? 0 : 1;
        }

        return (times.Median(), compared, unequal);
    }

    private static bool IsRejected(Episode episode) =>
        PlanChecker.Check(episode.Robot, episode.Failed, episode.Present, episode.Plan).Count > 0;

    private static Figure Slowest(List<Episode> episodes, int changes)
    {
        var segments = episodes[0].Robot.Segments.Length;
        var slowest = episodes.OrderByDescending(Time).Take(4).Append(HardCase.Of(segments))
            .Select(start => Worsen(start, changes)).ToList().MaxBy(Time)!;
        return new Figure($"{segments} segments, the slowest ({slowest.Failed.Count} faults)", Time(slowest), "ms");
    }

    private static Episode Worsen(Episode slowest, int changes)
    {
        var chance = new Random(1);
        Component[] parts = [.. slowest.Robot.Components];
        for (var change = 0; change < changes; change++)
        {
            var (part, failed) = (parts[chance.Next(parts.Length)], slowest.Failed);
            var changed = slowest with { Failed = failed.Contains(part) ? failed.Without(part) : failed.With(part) };
            slowest = Time(changed) > Time(slowest) ? changed : slowest;
        }

        return slowest;
    }

    private static double Time(Episode episode) => Enumerable.Range(0, 3).Min(_ =>
    {
        var began = Stopwatch.GetTimestamp();
        Planner.Plan(episode.Robot, episode.Failed, episode.Present, episode.RuledOut);
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    });
}
