namespace SegmentRobot.Benchmarks.Rows;

internal static class Samples
{
    /// <summary>By nearest rank, so it is always a value that was seen: of fewer than 100, p99 is the worst.</summary>
    public static double Percentile(this IEnumerable<double> samples, double percent)
    {
        double[] sorted = [.. samples.Order()];
        var rank = Math.Max(1, (int)Math.Ceiling(sorted.Length * percent / 100));
        return sorted.Length == 0 ? double.NaN : sorted[rank - 1];
    }

    public static double Median(this IEnumerable<double> samples) => samples.Percentile(50);
}
