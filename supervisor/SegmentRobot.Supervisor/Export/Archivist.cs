using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.History;

namespace SegmentRobot.Supervisor.Export;

/// <summary>
/// Answers the exports of <c>export.proto</c>, for a supervisor and for a data folder alike. Each answer is read as
/// it is enumerated, and bad input is an <see cref="InputException"/> before its first item.
/// </summary>
/// <param name="journal">Every event, oldest first. It is read anew for each answer.</param>
/// <param name="robots">The names of each robot's segments.</param>
/// <param name="history">Gives the files of history, or throws.</param>
/// <param name="fileOf">Gives a robot's file, or throws.</param>
internal sealed class Archivist(
    IEnumerable<Event> journal,
    IReadOnlyDictionary<string, IReadOnlyList<string>> robots,
    Func<HistoryFolder> history,
    Func<string, RobotDefinition> fileOf)
{
    public IEnumerable<Event> Events(Selection selection)
    {
        var period = Period.Of(selection);
        return EventsOf(selection.Robot).Where(entry => period.Holds(entry.Time));
    }

    public IEnumerable<Incident> Incidents(Selection selection)
    {
        var period = Period.Of(selection);
        return LatestStates(EventsOf(selection.Robot)).Where(incident => period.Holds(incident.Time));
    }

    public IEnumerable<PastJob> Jobs(Selection selection)
    {
        var period = Period.Of(selection);
        return JobLog.Of(EventsOf(selection.Robot)).Where(job => period.Meets(job.Started, job.Ended));
    }

    public IEnumerable<TelemetryBlock> Telemetry(TelemetryExportRequest request)
    {
        var selection = request.Selection ?? new();
        var layout = new TelemetryLayout(
            [.. Choose(selection.Robot).Select(name => (name, robots[name]))], request.Channels);
        return new TelemetryScan(history(), layout, Period.Of(selection), request.EverySeconds).Blocks();
    }

    /// <param name="now">Null if no supervisor is known to run.</param>
    public string Report(JobReportRequest request, DateTimeOffset? now)
    {
        var selection = request.Selection ?? new();
        var robot = Choose(selection.Robot) switch
        {
            [var only] => fileOf(only),
            [] => throw new InputException("The journal knows no robot yet, so there is nothing to report."),
            _ => throw new InputException($"There are several robots. Name one with --robot: {Names}."),
        };
        var zone = TimeZoneInfo.TryFindSystemTimeZoneById(request.TimeZone, out var found) ? found : TimeZoneInfo.Utc;
        return new JobReport(
            JobStory.Of(robot, EventsOf(robot.Name), Period.Of(selection), request.Job, now), zone).Write();
    }

    /// <summary>Those that blame a component, as <c>segbot incidents</c> lists them, in the order of opening.</summary>
    internal static IEnumerable<Incident> LatestStates(IEnumerable<Event> events)
    {
        OrderedDictionary<(string, uint), Incident> latest = [];
        foreach (var incident in events.Select(entry => entry.Incident).OfType<Incident>())
        {
            latest[(incident.Robot, incident.Id)] = incident;
        }

        return latest.Values.Where(incident => !incident.Presumed);
    }

    private string Names => string.Join(", ", robots.Keys.Order(StringComparer.Ordinal));

    private List<string> Choose(string robot) =>
        robot.Length == 0 ? [.. robots.Keys.Order(StringComparer.Ordinal)]
        : robots.ContainsKey(robot) ? [robot]
        : throw Unknown(robot);

    /// <summary>The journal may also know robots that are no longer supervised.</summary>
    private IEnumerable<Event> EventsOf(string robot)
    {
        var isKnown = robot.Length == 0 || robots.ContainsKey(robot);
        foreach (var entry in journal.Where(entry => robot.Length == 0 || entry.Robot == robot))
        {
            isKnown = true;
            yield return entry;
        }

        if (!isKnown)
        {
            throw Unknown(robot);
        }
    }

    private InputException Unknown(string robot) => new(
        $"There is no robot {Wording.Quote(robot)}. "
        + (robots.Count == 0 ? "The journal knows none yet." : $"Use one of: {Names}."));
}
