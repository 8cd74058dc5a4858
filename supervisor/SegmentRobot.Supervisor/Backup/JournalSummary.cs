namespace SegmentRobot.Supervisor.Backup;

/// <summary>What a journal was found to hold when all of it was read.</summary>
/// <param name="Newest">The time of its last event, if it has one.</param>
internal sealed record JournalSummary(IReadOnlyList<string> Robots, int Events, DateTimeOffset? Newest);
