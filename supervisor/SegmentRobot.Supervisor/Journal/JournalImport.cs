using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Journal;

/// <summary>
/// Takes robots' past from a data folder into a fleet's journal. Without it, a robot that moved to a fleet would
/// forget its failed parts and its latches.
/// </summary>
internal static class JournalImport
{
    /// <summary>Copies each robot that the file knows and the fleet does not. The file keeps all that it has.</summary>
    /// <returns>The robots that the fleet already knew by another past, which is the one that counts.</returns>
    public static List<string> Copy(JournalStore file, JournalStore fleet, IEnumerable<string> robots)
    {
        var pasts = robots.Select(robot => (Robot: robot, History: file.Load(robot)))
            .Where(each => each.History.Memory is not null)
            .ToLookup(each => fleet.Load(each.Robot).Memory is null);
        var events = (pasts[true].Any() ? EventsOf(file) : []).ToLookup(entry => entry.Robot);
        foreach (var (robot, history) in pasts[true])
        {
            fleet.Append([new(robot, Mark: 0, [.. events[robot]], history.Memory, history.Progress) { Serial = 1 }]);
        }

        var known = pasts[false].Select(each => each.Robot);
        return [.. known.Where(robot => file.Beginning(robot) != fleet.Beginning(robot))];
    }

    private static IEnumerable<Event> EventsOf(JournalStore journal)
    {
        for (var after = 0u; journal.EventsAfter(after) is [.., var last] entries;)
        {
            after = last.Sequence;
            foreach (var entry in entries)
            {
                entry.Sequence = 0;
                yield return entry;
            }
        }
    }
}
