using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Ownership;

/// <summary>One supervisor's ownership of one robot, from a claim until the lease is given up or passes.</summary>
/// <param name="number">The fence: the database gives each claim a higher one, and takes writes under no other.</param>
internal sealed class Tenure(long number, Owner owner, Deadline deadline)
{
    private volatile Deadline _deadline = deadline;
    private volatile bool _isRevoked;
    private long _batches;

    public long Number => number;

    public Owner Owner => owner;

    /// <summary>The journal has refused a write, because the robot has been claimed again.</summary>
    public bool IsRevoked => _isRevoked;

    /// <summary>Whether nobody else can have the robot yet. Asking never waits for the database.</summary>
    public bool IsHeld => !_isRevoked && !_deadline.HasPassed;

    public void Extend(Deadline until) => _deadline = until;

    public void Revoke() => _isRevoked = true;

    /// <summary>Call it once for each batch, in the order in which they are to be written.</summary>
    public JournalBatch Sign(JournalBatch batch) => batch with { Tenure = this, Serial = ++_batches };
}
