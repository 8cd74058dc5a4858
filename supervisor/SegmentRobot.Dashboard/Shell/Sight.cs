using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Dashboard.Shell;

/// <summary>One look at a robot. Browsers share it, so nothing in it may be changed.</summary>
internal sealed record Sight(RobotHost Host, Snapshot Snapshot, RobotStatus Status)
{
    public RobotDefinition Robot => Host.Robot;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Incident> Incidents => Snapshot.Incidents;

    /// <summary>Changes with all that must be shown at once, and not with readings that change all the time.</summary>
    public int Gist { get; } = HashCode.Combine(
        Drawing.Outline.Of(Status),
        (Status.State, Status.Detail, Status.Level, Status.Pull, Status.Speed),
        (Status.Job?.Holder, Status.Link?.Quality, Status.Alarms, Status.Prognosis?.State),
        Snapshot.Incidents is [.., var latest] ? latest : null,
        Snapshot.Incidents.Count(incident => incident.State == "recovering"));
}

/// <summary>The robots that the open page is about: one, or all of them.</summary>
/// <param name="Sights">Those that are hosted here.</param>
/// <param name="Elsewhere">Those that another supervisor owns, or that none does.</param>
internal sealed record Scene(IReadOnlyList<Sight> Sights, IReadOnlyList<RobotStatus> Elsewhere)
{
    public int Count => Sights.Count + Elsewhere.Count;

    public int Gist => Sights.Aggregate(Sights.Count, (gist, sight) => HashCode.Combine(gist, sight.Gist));
}
