using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Segments;

/// <summary>
/// A procedure cannot go on, as when a segment falls silent. It starts again later from what the ledger holds.
/// </summary>
internal sealed class InterruptedException() : Exception("The procedure was interrupted.");

/// <summary>Sends requests to segments, and waits for their results. One procedure uses it at a time.</summary>
internal sealed class Requests(Chain chain, Ledger ledger, Scheduler scheduler)
{
    private readonly Errand?[] _open = new Errand?[chain.Links.Count];
    private uint _lastId;

    /// <summary>The errand that commands must carry for this segment now.</summary>
    public Errand? OpenFor(int segment) => _open[segment];

    public async Task<Result> RunAsync(Errand errand) => (await RunAsync([errand]))[0];

    /// <summary>
    /// Runs errands for different segments side by side. One that is never finished, by a Pi that is heard throughout,
    /// gives an empty result: nothing routed, probed or answered.
    /// </summary>
    /// <param name="mustYield">Whether something more urgent has come up.</param>
    /// <exception cref="InterruptedException">It has, or a Pi or a board is no longer heard.</exception>
    public async Task<IReadOnlyList<Result>> RunAsync(IReadOnlyList<Errand> errands, Func<bool>? mustYield = null)
    {
        foreach (var errand in errands)
        {
            errand.Request.Id = ++_lastId;
            _open[errand.Segment] = errand;
            if (errand.Request.Routing is { } routing)
            {
                chain.NoteAsked(errand.Segment, routing);
            }
        }

        try
        {
            await scheduler.Until(() => IsDone() || IsInterrupted(), errands.Max(errand => (TimeSpan?)errand.Patience));
            return IsDone() || !IsInterrupted()
                ? [.. errands.Select(errand => ResultOf(errand) ?? new Result())]
                : throw new InterruptedException();
        }
        finally
        {
            Array.Clear(_open);
            foreach (var errand in errands.Where(each => ResultOf(each)?.Routing is not null))
            {
                chain.NoteAsked(errand.Segment, null);
            }
        }

        bool IsDone() => errands.All(errand => ResultOf(errand) is not null);

        bool IsInterrupted() => mustYield?.Invoke() == true || errands.Any(IsUnheard);
    }

    private bool IsUnheard(Errand errand) =>
        errand.Via is { } pi ? !chain.Links[pi].IsObeying : chain.Board(errand.Segment) is null;

    private Result? ResultOf(Errand errand) =>
        chain.LastResultOf(errand.Segment) is { } result
        && result.Epoch == ledger.Epoch
        && result.Request == errand.Request.Id
            ? result
            : null;
}
