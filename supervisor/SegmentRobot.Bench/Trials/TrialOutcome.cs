using SegmentRobot.Contracts.V1;
using SegmentRobot.Plant.Safety;

namespace SegmentRobot.Bench.Trials;

internal enum TrialEnding
{
    Done,

    /// <summary>By procedure F.</summary>
    Stopped,
    Blocked,

    /// <summary>The job's time was up while the robot was still at work.</summary>
    OutOfTime,

    /// <summary>The job's time was up while no segment was heard.</summary>
    Unreachable,

    /// <summary>The job's time was up while the robot had long stood, neither latched nor out of reach.</summary>
    Stuck,
}

/// <summary>A planned fault that has struck. An intermittent one counts once, at its first time.</summary>
internal sealed record Strike(PlannedFault Plan, double Seconds, double Metres)
{
    /// <summary>False for a disturbance, which nothing may be blamed for.</summary>
    public bool IsDefect { get; init; } = true;

    /// <summary>What kept it from every measurement for as long as it lasted, or null if one could show it.</summary>
    public string? Mask { get; init; }

    /// <summary>No measurement could show it by the end, whether or not one could before.</summary>
    public bool IsCutOff { get; init; }
}

/// <summary>What came of a trial. Seconds count from the start of its job.</summary>
/// <param name="Start">The wall clock at the start of the job, as the events have it.</param>
/// <param name="Events">The journal, oldest first.</param>
/// <param name="Incidents">Each in its final state, oldest first.</param>
/// <param name="Detail">How the job ended, in the supervisor's words.</param>
internal sealed record TrialOutcome(
    DateTimeOffset Start,
    double Seconds,
    double MetresLaid,
    TrialEnding Ending,
    string Detail,
    RobotStatus Status,
    IReadOnlyList<Event> Events,
    IReadOnlyList<Incident> Incidents,
    IReadOnlyList<Strike> Strikes)
{
    /// <summary>Null where no plant was watching, as on a connected segment.</summary>
    public IReadOnlyList<Violation>? Violations { get; init; }

    /// <summary>Where the robot truly was as its job went on, if a plant was watching.</summary>
    public IReadOnlyList<(double Seconds, double Metres)> Track { get; init; } = [];
}
