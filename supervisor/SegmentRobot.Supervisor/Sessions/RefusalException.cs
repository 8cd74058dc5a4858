namespace SegmentRobot.Supervisor.Sessions;

/// <summary>A well-formed request that cannot be granted now. The message says why, and what to do.</summary>
internal sealed class RefusalException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The supervisor that the same request should be put to. This one has done nothing about it.</summary>
    public Contracts.V1.Owner? Owner { get; init; }
}
