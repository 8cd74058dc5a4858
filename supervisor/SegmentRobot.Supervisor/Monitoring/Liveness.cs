using Microsoft.Extensions.Diagnostics.HealthChecks;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Supervisor.Monitoring;

/// <summary>
/// Whether the supervisor still turns, or only a restart can help. A broker or a disk that is away does not count,
/// since a restart would then lose the events that wait in memory. It takes no lock, so a deadlock cannot hide.
/// </summary>
internal sealed class Liveness(TimeProvider clock) : ICompanion, IHealthCheck
{
    /// <summary>Five hundred ticks. A machine that is only busy recovers sooner, and leases keep robots safe.</summary>
    public static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    private const long NotYet = long.MinValue;

    private long _tickedAt = NotYet;

    public Task RunAsync(Fleet fleet, CancellationToken stopping)
    {
        NoteTick();
        fleet.Pump.Ticked += (_, _) => NoteTick();
        return Task.CompletedTask;
    }

    public void NoteTick() => Volatile.Write(ref _tickedAt, clock.GetTimestamp());

    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default) => Task.FromResult(
        Volatile.Read(ref _tickedAt) is not NotYet and var last && clock.GetElapsedTime(last) > LongestSilence
            ? HealthCheckResult.Unhealthy(
                $"The supervisor has not ticked for {clock.GetElapsedTime(last).TotalSeconds:0} s. Restart it.")
            : HealthCheckResult.Healthy());
}
