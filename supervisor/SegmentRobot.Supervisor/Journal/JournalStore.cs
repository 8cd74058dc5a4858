using System.Data;
using Google.Protobuf;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Journal;

/// <summary>
/// The journal, in SQLite or in PostgreSQL. Both have the same tables, and so are read by the same queries. One thread
/// appends, and any may read. A read or a write throws <see cref="JournalException"/> while the database fails.
/// </summary>
internal abstract class JournalStore : IDisposable
{
    private static readonly JsonParser Parser = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));

    private readonly Lock _gate = new();
    private volatile uint _lastSequence;

    /// <summary>The file or the database, for messages. It holds no secret.</summary>
    public abstract string Place { get; }

    /// <summary>What a person can do when writes fail, to follow a semicolon.</summary>
    public abstract string Remedy { get; }

    /// <summary>
    /// The number of the newest event that is known here, at no cost. Every event up to it can be read: numbers have
    /// no gaps, and are committed in order. What other supervisors write shows within a moment.
    /// </summary>
    public uint LastSequence => _lastSequence;

    /// <summary>Asks the database for <see cref="LastSequence"/>.</summary>
    public uint ReadLastSequence() =>
        Reach(Query("SELECT coalesce(max(sequence), 0) FROM events", row => (uint)row.GetInt64(0))[0]);

    /// <exception cref="InputException">A record is damaged.</exception>
    public RobotHistory Load(string robot) => new(
        Read<RobotMemory>(
            "SELECT memory FROM events WHERE robot = $1 AND memory IS NOT NULL ORDER BY sequence DESC LIMIT 1", robot)
            .FirstOrDefault(),
        Read<Progress>("SELECT progress FROM progress WHERE robot = $1", robot).FirstOrDefault() ?? new Progress(),
        Incidents(robot));

    /// <summary>Each incident as it last stood, oldest first.</summary>
    public IReadOnlyList<Incident> Incidents(string robot) =>
        [.. LastOfEach("incident", robot).Select(entry => entry.Incident)];

    /// <summary>Each alarm that the robot has ever had, as it last stood.</summary>
    public IReadOnlyList<Alarm> Alarms(string robot) => [.. LastOfEach("alarm", robot).Select(entry => entry.Alarm)];

    /// <summary>The robot's first event as it is stored, by which a copy of a past can be told from another.</summary>
    public string? Beginning(string robot) =>
        Query("SELECT event FROM events WHERE robot = $1 ORDER BY sequence LIMIT 1", row => row.GetString(0), robot)
            .FirstOrDefault();

    /// <summary>The next few events after a sequence number.</summary>
    public List<Event> EventsAfter(uint sequence) => Query(
        "SELECT sequence, event FROM events WHERE sequence > $1 ORDER BY sequence LIMIT 200",
        row =>
        {
            var entry = Parser.Parse<Event>(row.GetString(1));
            entry.Sequence = (uint)row.GetInt64(0);
            return entry;
        },
        (long)sequence);

    /// <summary>For a follower that asks often. No news costs nothing, and a failure gives no events.</summary>
    public List<Event> KnownEventsAfter(uint sequence)
    {
        try
        {
            return sequence < LastSequence ? EventsAfter(sequence) : [];
        }
        catch (JournalException)
        {
            return [];
        }
    }

    /// <summary>
    /// Writes all the batches or none, and returns once they are on the disk. After a failure, give the same batches
    /// again: none is written twice. A batch whose tenure has passed to another is left out, and the tenure revoked.
    /// </summary>
    public abstract void Append(IEnumerable<JournalBatch> batches);

    public abstract void Dispose();

    /// <summary>The rows of the table <c>events</c>. The memory goes with the last event of its batch.</summary>
    protected static IEnumerable<EventRow> RowsOf(JournalBatch batch) => batch.Events.Select((entry, index) =>
        new EventRow(
            entry.Incident?.Id,
            entry.ToString(),
            index == batch.Events.Count - 1 ? batch.Memory?.ToString() : null,
            entry.Alarm?.Id));

    /// <param name="values">For $1, $2 and so on.</param>
    protected abstract List<T> Query<T>(string sql, Func<IDataRecord, T> read, params object?[] values);

    protected abstract InputException Unreadable(Exception error);

    /// <summary>Notes that events up to this one are committed.</summary>
    protected uint Reach(uint sequence)
    {
        lock (_gate)
        {
            return _lastSequence = Math.Max(_lastSequence, sequence);
        }
    }

    private List<Event> LastOfEach(string column, string robot) => Read<Event>(
        "SELECT event FROM events WHERE sequence IN " +
        $"(SELECT max(sequence) FROM events WHERE robot = $1 AND {column} IS NOT NULL GROUP BY {column}) " +
        $"ORDER BY {column}",
        robot);

    private List<T> Read<T>(string sql, string robot)
        where T : IMessage, new()
    {
        try
        {
            return Query(sql, row => Parser.Parse<T>(row.GetString(0)), robot);
        }
        catch (IOException error)
        {
            throw Unreadable(error);
        }
    }

    protected sealed record EventRow(long? Incident, string Event, string? Memory, string? Alarm);
}
