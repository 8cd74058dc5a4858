using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Export;

/// <summary>
/// Runs exports, a few at a time. Each has a thread of its own: it blocks on the disk for minutes, and the pool's
/// threads carry the robots' messages and the renewals of their leases.
/// </summary>
internal sealed class ExportTurns
{
    /// <summary>Each can keep a core busy, and a base station has few.</summary>
    public const int MostAtOnce = 2;

    private int _running;

    /// <exception cref="RefusalException">Too many are running.</exception>
    public async Task<T> TakeAsync<T>(Func<T> export)
    {
        try
        {
            return Interlocked.Increment(ref _running) > MostAtOnce
                ? throw new RefusalException(
                    $"The supervisor is busy with {MostAtOnce} other exports or backups. Try again when one has ended.")
                : await Task.Factory.StartNew(
                    export, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            Interlocked.Decrement(ref _running);
        }
    }
}
