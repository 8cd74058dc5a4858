namespace SegmentRobot.Degradation.Timing;

/// <summary>How a robot's service time divides up, and how fast it recovers. A mean of no incidents is null.</summary>
public sealed class TimeMetrics
{
    private readonly TimeSpan[] _timesToRecover;
    private TimeSpan _now;

    private TimeMetrics(IncidentTimes[] incidents, TimeSpan now)
    {
        var recovered = incidents.Where(incident => incident.RecoveryEnded <= now).ToArray();
        _timesToRecover = [.. recovered.Select(incident => incident.RecoveryEnded!.Value - incident.FirstSymptom)];
        Incidents = incidents.Length;
        Transitional = Covered(incidents.Select(each => (each.FirstSymptom, each.InEffect ?? now)), now);
        _now = now;
        Downtime = Covered(incidents.Select(each => (each.Detected, each.InEffect ?? now)), now);
        MeanTimeToDetect = Mean([.. incidents.Select(each => each.Detected - each.FirstSymptom)]);
        MeanTimeToReconfigure = Mean([.. recovered.Select(each => each.RecoveryEnded!.Value - each.RecoveryStarted)]);
        MeanTimeToRecover = Mean(_timesToRecover);
    }

    public int Incidents { get; }

    public int Recovered => _timesToRecover.Length;

    /// <summary>Time with no incident open.</summary>
    public TimeSpan Stable => _now - Transitional;

    /// <summary>Time with an incident open: from its first symptom until its change is in effect.</summary>
    public TimeSpan Transitional { get; }

    /// <summary>Time that the robot stood for incidents: from detection until the change is in effect.</summary>
    public TimeSpan Downtime { get; }

    /// <summary>The share of service time that is not downtime.</summary>
    public double Availability => _now > TimeSpan.Zero ? 1 - (Downtime / _now) : 1;

    /// <summary>From the first symptom to detection.</summary>
    public TimeSpan? MeanTimeToDetect { get; }

    /// <summary>From the start of recovery to its end, over the incidents that were recovered.</summary>
    public TimeSpan? MeanTimeToReconfigure { get; }

    /// <summary>From the first symptom to the end of recovery, over the incidents that were recovered.</summary>
    public TimeSpan? MeanTimeToRecover { get; }

    /// <summary>One over the mean time to recover. Null where that is null or zero.</summary>
    public double? RecoveryRatePerSecond =>
        MeanTimeToRecover is { Ticks: > 0 } mean ? 1 / mean.TotalSeconds : null;

    /// <param name="incidents">In any order. Where they overlap, the time counts once.</param>
    /// <param name="now">The service clock's reading. What lies after it is left out.</param>
    public static TimeMetrics Of(IEnumerable<IncidentTimes> incidents, TimeSpan now)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(now, TimeSpan.Zero);
        return new TimeMetrics([.. incidents.Where(incident => incident.Detected <= now)], now);
    }

    /// <summary>The share of all incidents, those that ended in F included, that were recovered this fast.</summary>
    public double? ShareRecoveredWithin(TimeSpan time) =>
        Incidents == 0 ? null : _timesToRecover.Count(taken => taken <= time) / (double)Incidents;

    /// <summary>The metrics at another time. Every incident must be over by then, as by the time of these.</summary>
    internal TimeMetrics At(TimeSpan now)
    {
        var moved = (TimeMetrics)MemberwiseClone();
        moved._now = now;
        return moved;
    }

    private static TimeSpan? Mean(TimeSpan[] times) =>
        times.Length == 0 ? null : TimeSpan.FromTicks(times.Sum(time => time.Ticks)) / times.Length;

    private static TimeSpan Covered(IEnumerable<(TimeSpan From, TimeSpan To)> intervals, TimeSpan now)
    {
        var (total, reached) = (TimeSpan.Zero, TimeSpan.Zero);
        foreach (var (from, to) in intervals.OrderBy(interval => interval.From))
        {
            var (start, end) = (from > reached ? from : reached, to < now ? to : now);
            if (end > start)
            {
                (total, reached) = (total + end - start, end);
            }
        }

        return total;
    }
}
