namespace SegmentRobot.Supervisor.Prognoses;

/// <summary>
/// The time that prognoses may take. A few faults are worked out at once. A swarm in which they never stop gets a
/// small share of one core, and its prognoses are pending for longer.
/// </summary>
internal sealed class Ration
{
    public const double Share = 0.05;

    public static readonly TimeSpan AtOnce = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(3);

    /// <summary>When all that has been spent will have been earned again.</summary>
    private TimeSpan _repaidAt;

    public bool Allows(TimeSpan now) => (_repaidAt - now) * Share < AtOnce;

    /// <summary>However long an answer took, as on a busy machine, the next is never far off.</summary>
    public void Spend(TimeSpan began, TimeSpan ended)
    {
        var repaidAt = (_repaidAt > began ? _repaidAt : began) + ((ended - began) / Share);
        var latest = ended + (AtOnce / Share) + LongestRest;
        _repaidAt = repaidAt < latest ? repaidAt : latest;
    }
}
