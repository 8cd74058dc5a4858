using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.IO.Pipelines;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>The way out to one client of the embedded broker, for any thread, a packet at a time.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Senders outlive it, and the semaphore holds no handle.")]
internal sealed class Outlet(PipeWriter pipe, MqttPacketFormatterAdapter format)
{
    private readonly SemaphoreSlim _turn = new(1);
    private volatile bool _isClosed;

    public long BytesSent { get; set; }

    /// <summary>Waits for as long as the client is slow to read.</summary>
    public async Task SendAsync(MqttPacket packet, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        await WriteAndPassTurnAsync(packet, cancellation);
    }

    /// <summary>Sends on this very thread. False, and nothing is sent, if that would mean waiting.</summary>
    public bool TrySend(MqttPacket packet)
    {
        if (_isClosed || !_turn.Wait(0))
        {
            return false;
        }

        // If the write fails, so does the connection's next read, which ends it.
        _ = WriteAndPassTurnAsync(packet, CancellationToken.None);
        return true;
    }

    /// <summary>Once this has ended the pipe is not touched again, and its buffers can go to others.</summary>
    public async Task CloseAsync()
    {
        _isClosed = true;
        if (!await _turn.WaitAsync(0))
        {
            pipe.CancelPendingFlush();
            await _turn.WaitAsync();
        }

        _turn.Release();
    }

    private async Task WriteAndPassTurnAsync(MqttPacket packet, CancellationToken cancellation)
    {
        try
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            Write(format.Encode(packet));
            format.Cleanup();
            await pipe.FlushAsync(cancellation);
        }
        finally
        {
            _turn.Release();
        }
    }

    private void Write(MqttPacketBuffer encoded)
    {
        pipe.Write(encoded.Packet.AsSpan());
        foreach (var part in encoded.Payload)
        {
            pipe.Write(part.Span);
        }

        BytesSent += encoded.Length;
    }
}
