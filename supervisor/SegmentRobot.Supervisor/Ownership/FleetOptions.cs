using SegmentRobot.Supervisor.Journal.Postgres;

namespace SegmentRobot.Supervisor.Ownership;

/// <summary>How a supervisor takes part in a fleet.</summary>
internal sealed record FleetOptions(DatabaseAddress Database)
{
    /// <summary>Leaves 1.5 s of the 5 s that a takeover may take, to claim the robot, load it and hear it.</summary>
    public const double DefaultLeaseSeconds = 3.5;

    /// <summary>Below this, <see cref="Hold"/> would not outlast a few late renewals.</summary>
    public const double LeastLeaseSeconds = 2;

    public const double MostLeaseSeconds = 600;

    /// <summary>How often leases are renewed, and the fleet is looked at when nothing rings.</summary>
    public static readonly TimeSpan Round = TimeSpan.FromMilliseconds(250);

    /// <summary>For people. By default the host and the port of its API.</summary>
    public string? Name { get; init; }

    /// <summary>The host that clients are sent to. By default the one that the supervisor announces.</summary>
    public string? Host { get; init; }

    /// <summary>How long after its last renewal, on the database's clock, a robot may be claimed by another.</summary>
    public TimeSpan Lease { get; init; } = TimeSpan.FromSeconds(DefaultLeaseSeconds);

    /// <summary>Makes its robot files the fleet's, though running supervisors have others.</summary>
    public bool ReplacesFiles { get; init; }

    /// <summary>
    /// How long an owner commands after it has asked for a renewal that was granted. Its last command may be 300 ms on
    /// the way and then lasts 300 ms, so its segments have stopped before the lease passes, even if the database's
    /// clock runs 2% faster than its own.
    /// </summary>
    public TimeSpan Hold => (0.98 * Lease) - (2 * Contracts.Leases.Segment);
}
