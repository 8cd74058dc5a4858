using System.Net;
using System.Net.Sockets;
using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.Bench.RealTime;

/// <summary>
/// A simulated Pi's network cable: a relay on loopback between its controller and the broker, which can be cut.
/// </summary>
internal sealed class LiveUplink : IAsyncDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _closing = new();
    private readonly BrokerAddress _broker;
    private readonly Func<bool> _isWhole;
    private readonly Task _accepting;

    public LiveUplink(BrokerAddress broker, Func<bool> isWhole)
    {
        (_broker, _isWhole) = (broker, isWhole);
        _listener.Start();
        _accepting = AcceptAsync();
    }

    /// <summary>Where the controller finds its broker.</summary>
    public BrokerAddress Address =>
        _broker with { Host = "127.0.0.1", Port = ((IPEndPoint)_listener.LocalEndpoint).Port };

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _listener.Dispose();
        _closing.Dispose();
    }

    // A controller has one connection at a time.
    private async Task AcceptAsync()
    {
        while (true)
        {
            using var near = await _listener.AcceptSocketAsync(_closing.Token);
            await RelayAsync(near).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task RelayAsync(Socket near)
    {
        using var far = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = near.NoDelay = true };
        await far.ConnectAsync(_broker.Host, _broker.Port, _closing.Token);
        await Task.WhenAny(CarryAsync(near, far), CarryAsync(far, near));
    }

    private async Task CarryAsync(Socket from, Socket to)
    {
        var buffer = new byte[16 * 1024];
        while (await from.ReceiveAsync(buffer, _closing.Token) is > 0 and var count && _isWhole())
        {
            await to.SendAsync(buffer.AsMemory(0, count), _closing.Token);
        }
    }
}
