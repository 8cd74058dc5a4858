using Microsoft.Extensions.DependencyInjection;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.Hosting;

/// <summary>
/// Work that runs beside the fleet, off the control path. Register it as a singleton of this interface, and
/// <see cref="SupervisorServer"/> runs it. No decision about a robot waits for a companion.
/// </summary>
internal interface ICompanion
{
    /// <summary>Runs until it is stopped, which is before the fleet closes. If it throws, it is run again.</summary>
    Task RunAsync(Fleet fleet, CancellationToken stopping);

    /// <summary>
    /// A robot is about to be hosted here, for the first time or again, perhaps before <see cref="RunAsync"/>. This may
    /// read the journal. The host serves until <see cref="RobotHost.Closed"/>, and then refuses each step.
    /// </summary>
    void Welcome(RobotHost host)
    {
    }

    /// <summary>
    /// Adds what it knows to a robot's status. This is called often, on any thread and even before
    /// <see cref="RunAsync"/>, so it only copies what is ready.
    /// </summary>
    void AddTo(RobotStatus status, Snapshot snapshot)
    {
    }
}

internal static class CompanionRegistration
{
    /// <summary>Other services may then ask for it by its own type.</summary>
    public static IServiceCollection AddCompanion<T>(this IServiceCollection services)
        where T : class, ICompanion =>
        services.AddSingleton<T>().AddSingleton<ICompanion>(provider => provider.GetRequiredService<T>());
}
