using System.Globalization;
using System.Text.RegularExpressions;
using Google.Protobuf.WellKnownTypes;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Export;

/// <summary>
/// Finds the jobs in a journal. Journals of every version have a job as the two sentences of
/// <see cref="Driving.Helm"/>, and a robot's jobs never overlap, so each sentence is known by its place.
/// </summary>
internal static partial class JobLog
{
    private const string Running = "running";

    // The holder may be any text, so it takes all that it can.
    [GeneratedRegex(@"^(?<holder>.*) takes the lease, to (?<order>(?<verb>lay|drive|back out) .*)\.$")]
    private static partial Regex Beginning { get; }

    [GeneratedRegex(@"^(?:(?<done>Done:)|Stopped after) (?<metres>-?[0-9]+\.[0-9]+) m(?:: (?<why>.*)\.$)?")]
    private static partial Regex End { get; }

    /// <summary>In the order in which they began.</summary>
    public static List<PastJob> Of(IEnumerable<Event> events)
    {
        List<PastJob> jobs = [];
        Dictionary<string, (PastJob? Job, Timestamp LastHeard)> latest = [];
        foreach (var entry in events)
        {
            var (job, lastHeard) = latest.GetValueOrDefault(entry.Robot);
            var isOpen = job is { Outcome: Running };
            if (isOpen && entry.Kind == "start")
            {
                (job!.Outcome, job.Ended, job.Detail) = ("interrupted", lastHeard, "the supervisor ended unexpectedly");
            }
            else if (isOpen && entry.Kind == "job" && End.Match(entry.Text) is { Success: true } end)
            {
                Finish(job!, entry, end);
            }
            else if (entry.Kind == "job" && Beginning.Match(entry.Text) is { Success: true } beginning)
            {
                jobs.Add(job = Begin(entry, beginning, (job?.Number ?? 0) + 1));
            }

            latest[entry.Robot] = (job, entry.Time);
        }

        return jobs;
    }

    private static void Finish(PastJob job, Event entry, Match words)
    {
        // A drive has no goal, so letting go is its proper end.
        var why = words.Groups["why"].Value;
        var isDone = words.Groups["done"].Success || (job.Kind == "drive" && why == $"{job.Holder} let go");
        (job.Outcome, job.Detail, job.Ended) = (isDone ? "done" : "stopped", isDone ? "" : why, entry.Time);
        job.MetresDone = double.Parse(words.Groups["metres"].Value, CultureInfo.InvariantCulture);
    }

    private static PastJob Begin(Event entry, Match words, uint number) => new()
    {
        Robot = entry.Robot,
        Number = number,
        Kind = words.Groups["verb"].Value is var verb && verb == "back out" ? "retrieve" : verb,
        Holder = words.Groups["holder"].Value,
        Order = words.Groups["order"].Value,
        Started = entry.Time,
        Outcome = Running,
    };
}
