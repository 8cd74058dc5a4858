using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Timing;
using SegmentRobot.Supervisor.Charts;

namespace SegmentRobot.Supervisor.Export;

/// <summary>What one robot went through in a span of time: the facts of a job report.</summary>
/// <param name="Incidents">Those that opened in the span, in their latest state.</param>
internal sealed record JobStory(
    DegradationSeries Series,
    IReadOnlyList<PastJob> Jobs,
    IReadOnlyList<Incident> Incidents,
    TimeMetrics Timing,
    IReadOnlyList<Event> Events)
{
    private static readonly string[] Landmarks = ["job", "incident", "repair", "stop", "resume"];

    /// <param name="journal">All of the robot's events.</param>
    /// <param name="job">The number of one job, or 0 for those of the period.</param>
    /// <param name="now">Null if no supervisor is known to run.</param>
    /// <exception cref="InputException">There is no such job, or nothing happened in the period.</exception>
    public static JobStory Of(
        RobotDefinition robot, IEnumerable<Event> journal, Period period, uint job, DateTimeOffset? now)
    {
        List<Event> events = [.. journal];
        var jobs = JobLog.Of(events);
        jobs = job == 0 ? jobs.FindAll(each => period.Meets(each.Started, each.Ended))
            : period is not (null, null) ? throw new InputException("Give a job or a range of time, and not both.")
            : job <= jobs.Count ? [jobs[(int)job - 1]]
            : throw new InputException($"{robot.Name} has no job {job}. 'segbot export jobs' lists its {jobs.Count}.");
        var (from, to) = SpanOf(events, jobs, job == 0 ? period : null, now)
            ?? throw new InputException($"The journal has nothing of {robot.Name} in that time. Give a wider range.");
        var confirmed = Archivist.LatestStates(events).ToList();
        var states = events.Where(entry => entry.Incident is not null).ToLookup(entry => entry.Incident.Id);
        var times = confirmed.Select(incident => TimesOf(incident, states[incident.Id], from));

        // One that was over before the span counts for nothing; one that still held the robot is downtime.
        return new JobStory(
            DegradationSeries.Of(robot, events, from, to),
            jobs,
            confirmed.FindAll(incident => IsWithin(incident.Time)),
            TimeMetrics.Of(times.Where(each => !(each.InEffect < TimeSpan.Zero)), to - from),
            events.FindAll(entry => IsWithin(entry.Time)));

        bool IsWithin(Google.Protobuf.WellKnownTypes.Timestamp stamp) =>
            stamp.ToDateTimeOffset() is var time && time >= from && time <= to;
    }

    /// <summary>From the first thing worth telling to the last, and never across only part of a job.</summary>
    /// <param name="period">Null for the jobs alone.</param>
    private static (DateTimeOffset From, DateTimeOffset To)? SpanOf(
        List<Event> events, List<PastJob> jobs, Period? period, DateTimeOffset? now)
    {
        var inPeriod = events.FindAll(entry => period?.Holds(entry.Time) == true);
        List<DateTimeOffset> times =
        [
            .. jobs.Select(job => job.Started.ToDateTimeOffset()),
            .. jobs.Select(job => job.Ended?.ToDateTimeOffset() ?? now ?? events[^1].Time.ToDateTimeOffset()),
            .. inPeriod.Where(entry => Landmarks.Contains(entry.Kind)).Select(entry => entry.Time.ToDateTimeOffset()),
        ];
        if (times.Count == 0)
        {
            times.AddRange(inPeriod.Select(entry => entry.Time.ToDateTimeOffset()));
        }

        if (times.Count == 0)
        {
            return null;
        }

        // Procedure F ends the job first, and is verified after that.
        var (first, last) = (times.Min(), times.Max());
        var endings = events
            .Where(entry => entry.Incident is { State: not "recovering" } incident
                && incident.Time.ToDateTimeOffset() is var opened && opened >= first && opened <= last)
            .DistinctBy(entry => entry.Incident.Id)
            .Select(entry => entry.Time.ToDateTimeOffset());
        return (first, endings.Append(last).Max());
    }

    /// <summary>
    /// An incident is first journalled when its recovery starts, which ties the service clock to the wall clock. The
    /// end of a stop may come after a restart, which only the wall clock runs through.
    /// </summary>
    private static IncidentTimes TimesOf(Incident incident, IEnumerable<Event> states, DateTimeOffset from)
    {
        var moments = incident.Moments;
        return new IncidentTimes(
            At(moments.FirstSymptom),
            At(moments.Detected),
            At(moments.RecoveryStarted),
            moments.HasRecoveryEnded ? At(moments.RecoveryEnded) : null,
            moments.HasRecoveryEnded
                ? At(moments.InEffect)
                : states.FirstOrDefault(state => state.Incident.Moments.HasInEffect)?.Time.ToDateTimeOffset() - from);

        TimeSpan At(double seconds) =>
            incident.Time.ToDateTimeOffset() - from + TimeSpan.FromSeconds(seconds - moments.RecoveryStarted);
    }
}
