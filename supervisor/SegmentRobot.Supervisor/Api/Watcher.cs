using Grpc.Core;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal.Postgres;

namespace SegmentRobot.Supervisor.Api;

/// <summary>
/// Feeds one stream. It reads the journal at its client's pace and queues nothing, so a client that stalls holds up
/// nobody else, and one that comes back carries on from its last sequence number.
/// </summary>
internal sealed class Watcher(Fleet fleet, WatchRequest request, IServerStreamWriter<Update> stream)
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan EvictAfter = TimeSpan.FromSeconds(30);

    /// <exception cref="InputException">
    /// There is no such event. Waiting for it would hide all that came first.
    /// </exception>
    public async Task RunAsync(CancellationToken ended)
    {
        // The client may have had its last event from another supervisor, which this one has not yet noticed.
        var journal = fleet.Journal;
        var after = request.HasAfterSequence ? request.AfterSequence : journal.LastSequence;
        if (after > journal.LastSequence && after > journal.ReadLastSequence())
        {
            throw new InputException(
                $"This journal ends at event {journal.LastSequence}, before {after}. Watch after 0 to read all of it.");
        }

        for (var isFirst = true; ; isFirst = false)
        {
            // Taken first, so that the events which led to a status come before it.
            List<RobotStatus> statuses =
                isFirst || !request.EventsOnly ? [.. fleet.Names(request.Robot).Select(fleet.Status)] : [];
            while (journal.KnownEventsAfter(after) is [.., var last] entries)
            {
                after = last.Sequence;
                foreach (var entry in entries.Where(IsWatched))
                {
                    await SendAsync(new Update { Event = entry }, ended);
                }
            }

            foreach (var status in statuses)
            {
                await SendAsync(new Update { Status = status }, ended);
            }

            await Task.Delay(Period, ended);
        }
    }

    // Another supervisor's new robot may have events before this one has heard its name.
    private bool IsWatched(Event entry) => request.Robot.Length == 0
        ? fleet.Journal is PostgresJournal || fleet.Keeper.Knows(entry.Robot)
        : entry.Robot == request.Robot;

    private async Task SendAsync(Update update, CancellationToken ended)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(ended);
        deadline.CancelAfter(EvictAfter);
        await stream.WriteAsync(update, deadline.Token);
    }
}
