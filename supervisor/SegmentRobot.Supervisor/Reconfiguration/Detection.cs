using SegmentRobot.Supervisor.Diagnosis;

namespace SegmentRobot.Supervisor.Reconfiguration;

/// <summary>
/// Gathers all that points to a fault: symptoms, silent Pis, and what votes and self-tests have found.
/// </summary>
internal sealed class Detection(
    SymptomQueue symptoms, Silences silences, Suspicions suspicions, Diagnostician diagnostician, Reflash reflash)
{
    public bool HasNews => symptoms.HasAny || suspicions.HasAny || silences.HasVerdict;

    /// <summary>Whether there is news about why a board is not heard.</summary>
    public bool ExplainsSilence => symptoms.HasSilentBoard || silences.HasVerdict;

    /// <summary>
    /// Symptoms that come in meanwhile are taken along, so that faults which come together share one plan.
    /// </summary>
    public async Task<IReadOnlyList<Finding>> IdentifyAsync()
    {
        List<Finding> findings = [];
        List<OpenSymptom> seen = [];
        while (symptoms.NextAfter(seen) is { } open)
        {
            seen.Add(open);
            var found = reflash.HasCured(open) ? [] : await diagnostician.IdentifyAsync(open.Controller, open.Symptom);
            findings.AddRange(found.Where(each => !reflash.Explains(each)).Select(open.Date));
        }

        symptoms.MarkHandled(seen);
        return [.. diagnostician.Combine(findings), .. silences.Verdicts(), .. suspicions.Take()];
    }

    /// <summary>Call this once what was identified is in the journal.</summary>
    public void Acknowledge() => symptoms.AcknowledgeHandled();
}
