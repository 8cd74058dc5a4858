using System.Globalization;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace SegmentRobot.Controller.Hosting;

/// <summary>
/// Tells systemd that the control loop has started, and that it still turns. Only a tick causes a message, so a loop
/// that hangs is restarted even though the rest of the process lives.
/// </summary>
/// <param name="microseconds">WATCHDOG_USEC, which systemd sets when the unit has WatchdogSec.</param>
internal sealed partial class SystemdWatchdog(ISystemdNotifier systemd, string? microseconds, ILogger log)
    : IThreadPoolWorkItem
{
    /// <summary>More than the two that systemd suggests, so that one late message is harmless.</summary>
    private const int FeedsPerTimeout = 4;

    private static readonly ServiceState Alive = new("WATCHDOG=1");

    private readonly TimeSpan? _period = long.TryParse(microseconds, CultureInfo.InvariantCulture, out var timeout)
        ? TimeSpan.FromMicroseconds((double)timeout / FeedsPerTimeout)
        : null;

    private TimeSpan? _lastSent;
    private ServiceState _state;
    private volatile bool _isSending;
    private bool _hasComplained;

    /// <summary>A message is sent from another thread, because the socket can block.</summary>
    public bool IsSending => _isSending;

    public void Tick(TimeSpan now)
    {
        if (systemd.IsEnabled && !_isSending && (_lastSent is null || now - _lastSent >= _period))
        {
            (_state, _lastSent, _isSending) = (_lastSent is null ? ServiceState.Ready : Alive, now, true);

            // It is its own work item, because a task would be allocated on the control thread.
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }
    }

    void IThreadPoolWorkItem.Execute()
    {
        try
        {
            systemd.Notify(_state);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            if (!_hasComplained)
            {
                _hasComplained = true;
                LogUnreachable(log, error.Message);
            }
        }

        _isSending = false;
    }

    [LoggerMessage(LogLevel.Warning, "systemd cannot be reached through NOTIFY_SOCKET: {Cause}")]
    private static partial void LogUnreachable(ILogger log, string cause);
}
