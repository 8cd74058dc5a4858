using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Records;

/// <summary>
/// Every incident stays in memory, and most of its size is sentences that many others have too. This lets them share
/// one copy. It has a fixed number of places, and a sentence takes the place of any other that is in its way.
/// </summary>
internal static class SharedWords
{
    private static readonly string?[] Places = new string?[16 * 1024];

    /// <summary>Leaves the incident equal to what it was, so other threads may read it meanwhile.</summary>
    public static Incident In(Incident incident)
    {
        (incident.Component, incident.Kind) = (Of(incident.Component), Of(incident.Kind));
        (incident.Class, incident.Procedure) = (Of(incident.Class), Of(incident.Procedure));
        (incident.Evidence, incident.Reason) = (Of(incident.Evidence), Of(incident.Reason));
        (incident.Robot, incident.State) = (Of(incident.Robot), Of(incident.State));
        for (var index = 0; index < incident.Steps.Count; index++)
        {
            incident.Steps[index] = Of(incident.Steps[index]);
        }

        return incident;
    }

    private static string Of(string text)
    {
        ref var place = ref Places[(uint)text.GetHashCode(StringComparison.Ordinal) % Places.Length];
        var known = place;
        return known == text ? known : place = text;
    }
}
