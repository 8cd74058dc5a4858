using System.Diagnostics;
using MathNet.Numerics;

namespace SegmentRobot.Bench.Swarms;

/// <summary>What the supervisor and the generator used while the load was measured.</summary>
/// <param name="MemoryMb">The most resident memory that the supervisor had, in millions of bytes.</param>
/// <param name="SlopeMbPerMinute">Of a line fitted to the second half of the run. NaN for a very short one.</param>
internal sealed record Consumption(double MemoryMb, double SlopeMbPerMinute, double Cores, double GeneratorCores);

internal static class Meter
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(0.5);

    public static async Task<Consumption> WatchAsync(
        SupervisorProcess supervisor, TimeSpan duration, CancellationToken ending)
    {
        var (clock, before, ownBefore) = (Stopwatch.StartNew(), supervisor.Usage(), Environment.CpuUsage.TotalTime);
        List<(double Minutes, double Mb)> memory = [];
        do
        {
            await Task.Delay(TimeSpan.FromTicks(Math.Clamp((duration - clock.Elapsed).Ticks, 0, Period.Ticks)), ending);
            memory.Add((clock.Elapsed.TotalMinutes, supervisor.Usage().Bytes / 1e6));
        }
        while (clock.Elapsed < duration);

        return new Consumption(
            Math.Round(memory.Max(sample => sample.Mb), 1),
            Math.Round(SlopeOf(memory[(memory.Count / 2)..]), 2),
            Math.Round((supervisor.Usage().Processor - before.Processor) / clock.Elapsed, 3),
            Math.Round((Environment.CpuUsage.TotalTime - ownBefore) / clock.Elapsed, 3));
    }

    private static double SlopeOf(List<(double X, double Y)> points) => points.Count < 3
        ? double.NaN
        : Fit.Line([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]).B;
}
