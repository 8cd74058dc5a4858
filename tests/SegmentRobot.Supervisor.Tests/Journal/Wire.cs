using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using SegmentRobot.Supervisor.Journal.Postgres;

namespace SegmentRobot.Supervisor.Tests.Journal;

/// <summary>The network between one supervisor and the test's database, for the test to break.</summary>
internal sealed class Wire : IAsyncDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<Socket> _sockets = [];
    private readonly Task _accepting;
    private volatile bool _losesAnswers;
    private volatile bool _isCut;

    public Wire(int databasePort)
    {
        _listener.Start();
        _accepting = OnOwnThread(() => Accept(databasePort));
    }

    public DatabaseAddress AddressOf(string database) =>
        DatabaseAddress.Parse($"postgresql://segbot@{_listener.LocalEndpoint}/{database}");

    /// <summary>Questions still arrive, and each connection breaks at its first answer.</summary>
    public void LoseAnswers() => _losesAnswers = true;

    public void Cut()
    {
        _isCut = true;
        while (_sockets.TryTake(out var socket))
        {
            socket.Dispose();
        }
    }

    public void Mend() => (_losesAnswers, _isCut) = (false, false);

    public async ValueTask DisposeAsync()
    {
        _listener.Dispose();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Cut();
    }

    // The supervisor's calls block, so they must not depend on the thread pool for their answers.
    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Accept(int databasePort)
    {
        while (true)
        {
            var client = _listener.AcceptSocket();
            var database = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            database.Connect(IPAddress.Loopback, databasePort);
            client.NoDelay = true;
            _sockets.Add(client);
            _sockets.Add(database);
            OnOwnThread(() => Carry(client, database, isAnswers: false));
            OnOwnThread(() => Carry(database, client, isAnswers: true));
        }
    }

    private void Carry(Socket from, Socket to, bool isAnswers)
    {
        using (from)
        using (to)
        {
            var buffer = new byte[16_384];
            while (from.Receive(buffer) is > 0 and var count && !_isCut && !(isAnswers && _losesAnswers))
            {
                to.Send(buffer.AsSpan(0, count));
            }
        }
    }
}
