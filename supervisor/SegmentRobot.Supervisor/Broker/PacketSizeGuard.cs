using System.Buffers;
using System.IO.Pipelines;
using Microsoft.AspNetCore.Connections;
using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>
/// The embedded broker would buffer a packet of any size. This reads the length from each packet's header on the way
/// in, and closes a connection that announces too much.
/// </summary>
internal sealed class PacketSizeGuard(IDuplexPipe transport, Action<string> refuse) : PipeReader, IDuplexPipe
{
    public PipeReader Input => this;

    public PipeWriter Output => transport.Output;

    public override async ValueTask<ReadResult> ReadAsync(CancellationToken cancellationToken = default) =>
        Checked(await transport.Input.ReadAsync(cancellationToken));

    public override bool TryRead(out ReadResult result)
    {
        var isReady = transport.Input.TryRead(out result);
        result = isReady ? Checked(result) : result;
        return isReady;
    }

    public override void AdvanceTo(SequencePosition consumed) => transport.Input.AdvanceTo(consumed);

    public override void AdvanceTo(SequencePosition consumed, SequencePosition examined) =>
        transport.Input.AdvanceTo(consumed, examined);

    public override void CancelPendingRead() => transport.Input.CancelPendingRead();

    public override void Complete(Exception? exception = null) => transport.Input.Complete(exception);

    // The broker takes one whole packet at a time, so what is left always begins with a header: a type, and then the
    // length in up to four bytes of seven bits each.
    private ReadResult Checked(ReadResult result)
    {
        var header = new SequenceReader<byte>(result.Buffer);
        var length = 0;
        var more = header.TryRead(out _);
        for (var shift = 0; more && shift < 28 && header.TryRead(out var digit); shift += 7)
        {
            length |= (digit & 0x7F) << shift;
            more = digit >= 0x80;
        }

        if (length <= Payload.MaxPacketBytes)
        {
            return result;
        }

        var reason = $"its packet of {length} bytes is over the limit of {Payload.MaxPacketBytes}";
        refuse(reason);
        throw new ConnectionAbortedException(reason);
    }
}
