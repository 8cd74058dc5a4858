namespace SegmentRobot.Supervisor.Journal;

/// <summary>The journal's disk or database has failed for now. The message is the cause, with no full stop.</summary>
internal sealed class JournalException(string cause, Exception inner) : Exception(cause.TrimEnd('.'), inner)
{
    /// <summary>The disk of the data folder is full, so that removing history would help.</summary>
    public bool IsDiskFull { get; init; }
}
