using System.Collections.Concurrent;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting.Systemd;
using SegmentRobot.Controller.Hosting;

namespace SegmentRobot.Controller.Tests.Hosting;

public sealed class SystemdWatchdogTests : ISystemdNotifier, IDisposable
{
    private readonly ConcurrentQueue<string> _heard = [];
    private readonly KeptLog _log = new();
    private Action? _onNotify;

    bool ISystemdNotifier.IsEnabled => true;

    public void Dispose() => _log.Dispose();

    [Theory]
    [InlineData("2000000", 4)]
    [InlineData(null, 0)]
    [InlineData("soon", 0)]
    public async Task The_first_tick_says_ready_and_later_ones_feed_four_times_a_timeout(string? timeout, int feeds)
    {
        await TickAsync(new SystemdWatchdog(this, timeout, _log), untilMilliseconds: 2000);

        Assert.Equal(["READY=1", .. Enumerable.Repeat("WATCHDOG=1", feeds)], _heard);
    }

    [Fact]
    public async Task A_socket_that_blocks_does_not_hold_up_the_loop_or_pile_up_messages()
    {
        var freed = new TaskCompletionSource();
        _onNotify = freed.Task.Wait;
        var watchdog = new SystemdWatchdog(this, "1000", _log);

        watchdog.Tick(TimeSpan.Zero);
        watchdog.Tick(TimeSpan.FromSeconds(1));
        freed.SetResult();
        await SentAsync(watchdog);

        Assert.Equal(["READY=1"], _heard);
    }

    [Fact]
    public async Task A_socket_that_is_gone_is_logged_once()
    {
        _onNotify = () => throw new SocketException((int)SocketError.ConnectionRefused);

        await TickAsync(new SystemdWatchdog(this, "1000", _log), untilMilliseconds: 100);

        Assert.Contains("NOTIFY_SOCKET", Assert.Single(_log.Lines), StringComparison.Ordinal);
    }

    void ISystemdNotifier.Notify(ServiceState state)
    {
        _onNotify?.Invoke();
        _heard.Enqueue(state.ToString());
    }

    private static async Task TickAsync(SystemdWatchdog watchdog, int untilMilliseconds)
    {
        for (var now = 0; now <= untilMilliseconds; now += 20)
        {
            watchdog.Tick(TimeSpan.FromMilliseconds(now));
            await SentAsync(watchdog);
        }
    }

    private static Task SentAsync(SystemdWatchdog watchdog) =>
        Wait.UntilAsync(() => !watchdog.IsSending, () => "the message to be sent");
}
