using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Degradation.Planning;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Reconfiguration;

/// <summary>
/// The loop of controlled degradation: detect, identify, plan, apply, verify, record. The robot is paused throughout.
/// Every step can be taken twice, so after an interruption or a restart the loop simply begins again from the ledger.
/// </summary>
internal sealed class Recovery(
    Ledger ledger,
    Chain chain,
    Detection detection,
    Strategist strategist,
    Reflash reflash,
    Rigger rigger,
    IncidentBook incidents,
    Scheduler scheduler)
{
    /// <summary>After this, an unheard board is waited for outside the loop, where a repair can be recorded.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public bool IsRunning { get; private set; }

    /// <summary>While this holds, the robot must stand.</summary>
    public bool IsNeeded => IsRunning || detection.HasNews || ledger.Episode is not null || rigger.IsMisrouted;

    /// <summary>A board that is merely slow to be heard is waited for. One that is known to be silent is not.</summary>
    public bool CanRun => IsNeeded && (chain.FirstUnheard is null || detection.ExplainsSilence || reflash.IsDue);

    /// <exception cref="InterruptedException">
    /// Nothing is lost: symptoms are still open, and decisions are in the ledger.
    /// </exception>
    public async Task RunAsync()
    {
        IsRunning = true;
        try
        {
            await RecoverAsync();
        }
        finally
        {
            IsRunning = false;
        }
    }

    private async Task RecoverAsync()
    {
        // Detect and identify.
        var findings = await detection.IdentifyAsync();
        reflash.Redo(findings);
        List<Choice> ruledOut = [];
        for (var attempt = 1; ; attempt++)
        {
            // Plan, and write before acting.
            var plan = strategist.Decide(findings, ruledOut, attempt);
            incidents.Open(findings, plan);
            var mark = ledger.Mark;
            await scheduler.Until(() => ledger.IsWritten(mark));
            detection.Acknowledge();

            // Apply and verify. What fails here is diagnosed in turn, and yields to the next best plan.
            var setback = await reflash.RunAsync() ?? await ApplyAsync();
            if (setback is null || attempt > Strategist.MostAttempts)
            {
                break;
            }

            findings = setback.Findings;
            ruledOut.AddRange(setback.Unexplained);
        }

        // Record.
        reflash.CountAsRepairs();
        incidents.Close();
    }

    private async Task<Setback?> ApplyAsync()
    {
        if (chain.Segments.Any(each => IsDirect(ledger.Episode!.Before, each) && !IsDirect(ledger.Condition, each)))
        {
            await scheduler.Wait(Chain.MultiplexerHold);
        }

        await scheduler.Until(() => chain.FirstUnheard is null || detection.ExplainsSilence, Patience);
        return chain.FirstUnheard is null ? await rigger.ApplyAsync() : throw new InterruptedException();

        static bool IsDirect(Condition condition, int segment) =>
            condition.Configuration.Segments[segment].Control == Control.Direct;
    }
}
