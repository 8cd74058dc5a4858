using System.Collections.Immutable;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Journal;

namespace SegmentRobot.Dashboard.Quality;

/// <summary>The journal's incidents and repairs, read once for all browsers and then kept up to date.</summary>
internal sealed class Chronicle(JournalStore journal)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, ImmutableList<Event>> _events = [];
    private uint _read;

    /// <summary>Oldest first. It is the same list until there is news. The first call may take a while.</summary>
    public IReadOnlyList<Event> Of(string robot)
    {
        lock (_gate)
        {
            while (_read < journal.LastSequence && Unread() is [.., var last] entries)
            {
                foreach (var entry in entries.Where(entry => entry.Incident is not null || entry.Kind == "repair"))
                {
                    _events[entry.Robot] = _events.GetValueOrDefault(entry.Robot, []).Add(entry);
                }

                _read = last.Sequence;
            }

            return _events.GetValueOrDefault(robot, []);
        }
    }

    /// <summary>While the database is away, pages show what has been read.</summary>
    private List<Event> Unread()
    {
        try
        {
            return journal.EventsAfter(_read);
        }
        catch (JournalException)
        {
            return [];
        }
    }
}
