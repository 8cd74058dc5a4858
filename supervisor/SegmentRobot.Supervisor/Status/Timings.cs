using System.Runtime.CompilerServices;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Timing;

namespace SegmentRobot.Supervisor.Status;

/// <summary>The time metrics of a status. Once all incidents are over, they are gone through only once.</summary>
internal static class Timings
{
    private static readonly ConditionalWeakTable<IReadOnlyList<Incident>, Past> Pasts = [];

    /// <param name="incidents">Must never change.</param>
    public static Timing Of(IReadOnlyList<Incident> incidents, TimeSpan now)
    {
        var metrics = Pasts.GetValue(incidents, PastOf) is { Metrics: { } over } past && now >= past.End
            ? over.At(now)
            : TimeMetrics.Of(incidents.Select(TimesOf), now);
        var timing = new Timing
        {
            StableSeconds = metrics.Stable.TotalSeconds,
            TransitionalSeconds = metrics.Transitional.TotalSeconds,
            DowntimeSeconds = metrics.Downtime.TotalSeconds,
            Availability = metrics.Availability,
        };
        if (metrics is { MeanTimeToRecover: { } mean, RecoveryRatePerSecond: { } rate })
        {
            (timing.MeanSecondsToRecover, timing.RecoveriesPerSecond) = (mean.TotalSeconds, rate);
        }

        if (metrics.ShareRecoveredWithin(TimeSpan.FromSeconds(1)) is { } share)
        {
            timing.ShareRecoveredWithinOneSecond = share;
        }

        return timing;
    }

    private static Past PastOf(IReadOnlyList<Incident> incidents)
    {
        List<IncidentTimes> times = [.. incidents.Select(TimesOf)];
        var end = times.Select(each => each.InEffect ?? TimeSpan.MaxValue).DefaultIfEmpty().Max();
        return new(end, end == TimeSpan.MaxValue ? null : TimeMetrics.Of(times, end));
    }

    private static IncidentTimes TimesOf(Incident incident) => new(
        TimeSpan.FromSeconds(incident.Moments.FirstSymptom),
        TimeSpan.FromSeconds(incident.Moments.Detected),
        TimeSpan.FromSeconds(incident.Moments.RecoveryStarted),
        incident.Moments.HasRecoveryEnded ? TimeSpan.FromSeconds(incident.Moments.RecoveryEnded) : null,
        incident.Moments.HasInEffect ? TimeSpan.FromSeconds(incident.Moments.InEffect) : null);

    /// <param name="Metrics">As at the end of the last incident, or null while one is open.</param>
    private sealed record Past(TimeSpan End, TimeMetrics? Metrics);
}
