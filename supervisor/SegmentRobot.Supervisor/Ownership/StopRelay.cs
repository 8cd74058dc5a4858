using System.Collections.Concurrent;
using System.Diagnostics;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Journal.Postgres;

namespace SegmentRobot.Supervisor.Ownership;

/// <summary>An emergency stop that its robot's owner has not yet journalled.</summary>
internal sealed record PendingStop(Guid Request, string Robot, string Person);

/// <summary>
/// Carries emergency stops to other supervisors' robots, through the database. A stop stays there until it is in the
/// journal, so it reaches a robot that is changing hands, or that has no owner until tomorrow.
/// </summary>
/// <param name="ring">Asks for <see cref="Serve"/> to be called soon.</param>
internal sealed class StopRelay(Database database, Action ring)
{
    private static readonly TimeSpan LookPeriod = TimeSpan.FromMilliseconds(25);

    private readonly ConcurrentDictionary<PendingStop, Task> _begun = new();

    /// <param name="isHopeless">Whether there is no point in waiting for a robot.</param>
    /// <returns>The robots whose stop is stored, and has not latched yet.</returns>
    /// <exception cref="JournalException">The stop may not have been stored.</exception>
    public async Task<IReadOnlyList<string>> AskAsync(
        IReadOnlyList<string> robots, string person, TimeSpan patience, Func<string, bool> isHopeless)
    {
        var (request, clock) = (Guid.NewGuid(), Stopwatch.StartNew());
        await Task.Run(() => database.Call("CALL ask_stop($1, $2, $3)", request, robots.ToArray(), person));
        while (!robots.All(isHopeless) && clock.Elapsed < patience)
        {
            await Task.Delay(LookPeriod);
            try
            {
                robots = database.Query("SELECT robot FROM stops WHERE request = $1", row => row.GetString(0), request);
            }
            catch (JournalException)
            {
                // It is stored, and the database may be back in time to say more.
            }
        }

        return robots;
    }

    /// <summary>Of the whole fleet, by robot.</summary>
    public ILookup<string, PendingStop> Pending() => database
        .Query(
            "SELECT request, robot, person FROM stops",
            row => new PendingStop(row.GetGuid(0), row.GetString(1), row.GetString(2)))
        .ToLookup(stop => stop.Robot);

    /// <summary>Stops the robots that are hosted here, then strikes off what is journalled. For one thread.</summary>
    public void Serve(Hosts hosts)
    {
        foreach (var pending in Pending())
        {
            if (hosts.Find(pending.Key) is { } host)
            {
                CarryOut(pending, host);
            }
        }

        var over = _begun.Where(each => each.Value.IsCompleted).ToList();
        if (over.Where(each => each.Value.IsCompletedSuccessfully).Select(each => each.Key).ToList() is [_, ..] done)
        {
            database.Call(
                "CALL confirm_stops($1, $2)",
                done.Select(stop => stop.Request).ToArray(),
                done.Select(stop => stop.Robot).ToArray());
        }

        over.ForEach(each => _begun.TryRemove(each));
    }

    /// <summary>The robot has latched by the time that this returns.</summary>
    public void CarryOut(IEnumerable<PendingStop> stops, RobotHost host)
    {
        // A robot whose journal fails is latched already, and each try would add another event to the backlog.
        foreach (var stop in stops.Where(stop => _begun.GetValueOrDefault(stop) is null or { IsFaulted: true }))
        {
            if (!host.IsClosed && host.Look(session => session.Latches.JournalProblem) is null)
            {
                (_begun[stop] = host.StopAsync(stop.Person)).ContinueWith(_ => ring(), TaskScheduler.Default);
            }
        }
    }
}
