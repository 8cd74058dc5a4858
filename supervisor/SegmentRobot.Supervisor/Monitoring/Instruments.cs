using System.Diagnostics.Metrics;
using System.Text.Json;

namespace SegmentRobot.Supervisor.Monitoring;

/// <summary>
/// Shorthand for declaring metrics. Names and units are OpenTelemetry's, and the exporter turns them into
/// Prometheus's: "segbot.tick.duration" in "s" is segbot_tick_duration_seconds, and a counter ends in _total.
/// </summary>
internal static class Instruments
{
    public const string Seconds = "s";

    public static KeyValuePair<string, object?> Label(string name, string value) => new(name, value);

    /// <summary>As in <c>unknown_segment</c>.</summary>
    public static KeyValuePair<string, object?> Label<T>(string name, T choice)
        where T : struct, Enum => new(name, JsonNamingPolicy.SnakeCaseLower.ConvertName(choice.ToString()));

    public static double Flag(bool isSo) => isSo ? 1 : 0;

    /// <param name="buckets">Their upper bounds, in seconds.</param>
    public static Histogram<double> Timer(this Meter meter, string name, string help, params double[] buckets) =>
        meter.CreateHistogram<double>(name, Seconds, help, tags: null, new() { HistogramBucketBoundaries = buckets });

    /// <summary>A counter with a series for each member of an enum, which is there from the start.</summary>
    public static void CountEach<T>(this Meter meter, string name, string label, string help, Func<T, long> read)
        where T : struct, Enum => meter.CreateObservableCounter(
        name,
        () => Enum.GetValues<T>().Select(choice => new Measurement<long>(read(choice), Label(label, choice))),
        unit: null,
        help);
}
