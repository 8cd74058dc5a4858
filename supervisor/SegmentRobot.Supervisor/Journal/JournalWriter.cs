using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Journal;

/// <summary>
/// The journal's one writer, on a thread of its own because a write blocks. All that is waiting shares one synced
/// write. What cannot be written is kept and tried again, so a full disk loses nothing while the process lives.
/// </summary>
internal sealed partial class JournalWriter : IDisposable
{
    private const string Fenced = "another supervisor has taken the robot over";

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Nobody waits for a batch with no events, so it waits for company. A sync for each driving robot each second
    /// would keep the disk busy, and every decision behind one.
    /// </summary>
    private static readonly TimeSpan ProgressWaits = TimeSpan.FromMilliseconds(50);

    private readonly BlockingCollection<Entry> _queue = [];
    private readonly JournalStore _journal;
    private readonly ILogger _log;
    private readonly Func<bool>? _makeRoom;
    private readonly Thread _thread;

    /// <param name="makeRoom">Frees some of a full disk, or returns false if it cannot.</param>
    public JournalWriter(JournalStore journal, ILogger<JournalWriter> log, Func<bool>? makeRoom = null)
    {
        (_journal, _log, _makeRoom) = (journal, log, makeRoom);
        _thread = new Thread(Run) { Name = "journal", IsBackground = true };
        _thread.Start();
    }

    /// <summary>After each attempt: its batches, how long it took, and whether it worked. It must not wait.</summary>
    public event Action<IReadOnlyList<JournalBatch>, TimeSpan, bool>? Written;

    /// <inheritdoc cref="JournalStore.Remedy"/>
    public string Remedy => _journal.Remedy;

    /// <param name="report">
    /// Called with null once the batch is written, and with the cause each time that it fails. A batch that is refused
    /// because of its tenure is not tried again.
    /// </param>
    public void Write(JournalBatch batch, Action<string?> report) => _queue.Add(new Entry(batch, report));

    /// <summary>Ends when all that was given so far has been written, or refused for good.</summary>
    public Task FlushAsync()
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _queue.Add(new Entry(Batch: null, problem => _ = problem is null && done.TrySetResult()));
        return done.Task;
    }

    /// <summary>Writes what is waiting, and ends.</summary>
    public void Dispose()
    {
        _queue.CompleteAdding();
        _thread.Join();
    }

    private void Run()
    {
        List<Entry> waiting = [];
        string? problem = null;
        while (!_queue.IsCompleted)
        {
            var wait = waiting.Count == 0 ? Timeout.InfiniteTimeSpan : RetryAfter;
            long? firstAt = null;
            while (_queue.TryTake(out var entry, wait))
            {
                waiting.Add(entry);
                var left = ProgressWaits - Stopwatch.GetElapsedTime(firstAt ??= Stopwatch.GetTimestamp());
                wait = entry.Batch is { Events.Count: 0 } && wait != TimeSpan.Zero && left.Ticks > 0 ? left : default;
            }

            var before = problem;
            problem = TryAppend([.. waiting.Select(entry => entry.Batch).OfType<JournalBatch>()]);
            if (problem is not null && before is null)
            {
                LogFailure(_journal.Place, problem);
            }

            waiting.ForEach(entry => entry.Report(entry.Batch?.Tenure is { IsRevoked: true } ? Fenced : problem));
            if (problem is null)
            {
                waiting.Clear();
            }
        }
    }

    private string? TryAppend(List<JournalBatch> batches)
    {
        while (batches.Count > 0)
        {
            var started = Stopwatch.GetTimestamp();
            try
            {
                _journal.Append(batches);
                Written?.Invoke(batches, Stopwatch.GetElapsedTime(started), true);
                break;
            }
            catch (JournalException error)
            {
                Written?.Invoke(batches, Stopwatch.GetElapsedTime(started), false);
                if (!error.IsDiskFull || _makeRoom?.Invoke() != true)
                {
                    return error.Message;
                }
            }
        }

        return null;
    }

    [LoggerMessage(
        LogLevel.Error, "{Place} cannot be written ({Cause}). Robots stop until it can, and someone resumes.")]
    private partial void LogFailure(string place, string cause);

    private sealed record Entry(JournalBatch? Batch, Action<string?> Report);
}
