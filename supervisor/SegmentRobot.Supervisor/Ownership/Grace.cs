namespace SegmentRobot.Supervisor.Ownership;

/// <summary>
/// While the database is away every lease runs out. Afterwards, owners have a moment to renew, and to write what they
/// still hold, before their robots are taken.
/// </summary>
internal sealed class Grace(TimeProvider clock)
{
    public static readonly TimeSpan Length = TimeSpan.FromSeconds(2);

    /// <summary>A gap between two answers that says the database was away, or this supervisor was.</summary>
    public static readonly TimeSpan Absence = TimeSpan.FromSeconds(1.5);

    private Deadline? _nextAnswer;
    private Deadline? _end;

    /// <summary>Who is to count as the seat's owner.</summary>
    public Guid? OwnerOf(Seat seat) => _end is { HasPassed: false } ? seat.Holder : seat.Owner;

    /// <summary>Call this whenever the database has answered.</summary>
    public void NoteAnswer()
    {
        _end = _nextAnswer is { HasPassed: true } ? new Deadline(clock, Length) : _end;
        NoteWork();
    }

    /// <summary>Call this after work that took its time, and was no absence.</summary>
    public void NoteWork() => _nextAnswer = new Deadline(clock, Absence);
}
