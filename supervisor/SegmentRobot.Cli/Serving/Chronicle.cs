using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;

namespace SegmentRobot.Cli.Serving;

/// <summary>
/// Tells a supervisor's events straight from its journal, on a thread of its own. Nothing here has a deadline, so a
/// busy machine or a stalled terminal only delays the telling. Alarms would only repeat the events.
/// </summary>
internal sealed class Chronicle : IAsyncDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(200);

    private readonly CancellationTokenSource _stopping = new();
    private readonly Task _telling;

    /// <param name="after">The number of the last event that is not to be told.</param>
    public Chronicle(JournalStore journal, uint after, Action<Event> tell) => _telling = OwnThread.Run("events", () =>
    {
        while (!_stopping.Token.WaitHandle.WaitOne(Period))
        {
            while (!_stopping.IsCancellationRequested && journal.KnownEventsAfter(after) is [.., var last] entries)
            {
                after = last.Sequence;
                entries.FindAll(entry => entry.Alarm is null).ForEach(tell);
            }
        }
    });

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _telling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stopping.Dispose();
    }
}
