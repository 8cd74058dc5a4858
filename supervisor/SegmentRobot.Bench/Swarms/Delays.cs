using HdrHistogram;

namespace SegmentRobot.Bench.Swarms;

/// <summary>How long things took from when they were due, for those that were due while it measures.</summary>
internal sealed class Delays
{
    private static readonly TimeSpan Longest = TimeSpan.FromHours(3);

    private readonly LongHistogram _ticks = new(Longest.Ticks, numberOfSignificantValueDigits: 3);
    private readonly Lock _gate = new();
    private TimeSpan _from = TimeSpan.MaxValue;

    public long Count => _ticks.TotalCount;

    public void MeasureFrom(TimeSpan start)
    {
        lock (_gate)
        {
            _from = start;
        }
    }

    public void Record(TimeSpan due, TimeSpan done)
    {
        lock (_gate)
        {
            if (due >= _from)
            {
                _ticks.RecordValue(Math.Min((done - due).Ticks, Longest.Ticks));
            }
        }
    }

    /// <summary>NaN if there is no sample.</summary>
    public double MillisecondsAt(double percentile)
    {
        lock (_gate)
        {
            return Count == 0
                ? double.NaN
                : Math.Round(TimeSpan.FromTicks(_ticks.GetValueAtPercentile(percentile)).TotalMilliseconds, 2);
        }
    }
}
