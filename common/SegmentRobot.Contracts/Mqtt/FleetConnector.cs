using System.Net;
using System.Net.Sockets;
using MQTTnet.Channel;

namespace SegmentRobot.Contracts.Mqtt;

/// <summary>
/// Connects a client that gets a whole fleet's messages. The library would ask the kernel three times for each packet.
/// It would also fix the socket's buffer at 8 KiB, less than one TCP segment on loopback, and once that is full only a
/// few dozen messages come in a second.
/// </summary>
internal sealed class FleetConnector : IMqttClientStreamProvider
{
    private const int ReadAheadBytes = 64 * 1024;

    public async Task<Stream> ConnectAsync(EndPoint brokerEndPoint, CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(brokerEndPoint, cancellationToken);
            return new ReadingAhead(socket);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>One buffered stream for both ways would hold a write up while a read waits.</summary>
    private sealed class ReadingAhead(Socket socket) : NetworkStream(socket, ownsSocket: true)
    {
        [System.Diagnostics.CodeAnalysis.SuppressMessage("Usage", "CA2213", Justification = "It owns no handle.")]
        private readonly BufferedStream _input = new(new NetworkStream(socket, FileAccess.Read), ReadAheadBytes);

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            _input.ReadAsync(buffer, cancellationToken);

        public override Task<int> ReadAsync(
            byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            _input.ReadAsync(buffer, offset, count, cancellationToken);

        public override int Read(byte[] buffer, int offset, int count) => _input.Read(buffer, offset, count);
    }
}
