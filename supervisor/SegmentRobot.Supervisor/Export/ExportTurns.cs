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

    private readonly Turns _exports = new("exports");
    private readonly Turns _backups = new("backups");

    /// <exception cref="RefusalException">Too many are running.</exception>
    public Task<T> TakeAsync<T>(Func<T> export) => _exports.TakeAsync(export);

    /// <summary>Counted apart, since any viewer can hold the exports' turns for as long as they do not read.</summary>
    /// <exception cref="RefusalException">Too many are running.</exception>
    public Task<T> TakeForBackupAsync<T>(Func<T> backup) => _backups.TakeAsync(backup);

    private sealed class Turns(string what)
    {
        private int _running;

        public async Task<T> TakeAsync<T>(Func<T> work)
        {
            try
            {
                return Interlocked.Increment(ref _running) > MostAtOnce
                    ? throw new RefusalException(
                        $"The supervisor is busy with {MostAtOnce} other {what}. Try again when one has ended.")
                    : await Task.Factory.StartNew(
                        work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }
            finally
            {
                Interlocked.Decrement(ref _running);
            }
        }
    }
}
