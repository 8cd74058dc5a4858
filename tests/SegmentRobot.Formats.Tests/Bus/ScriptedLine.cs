using SegmentRobot.Avr.Modbus;

namespace SegmentRobot.Formats.Tests.Bus;

/// <summary>A line that answers any frame with the same bytes, as an adapter of any habits delivers them.</summary>
/// <param name="Piece">The most that arrives at once.</param>
internal sealed record ScriptedLine(byte[] Reply, int Piece, bool Echoes) : ISerialLine
{
    private ReadOnlyMemory<byte> _unread;

    public static Gen<ScriptedLine> Answering(byte[] reply) =>
        Gen.Select(Gen.OneOf(1, 2, 7, 64, 1000), Gen.Bool, (piece, echoes) => new ScriptedLine(reply, piece, echoes));

    public void Send(ReadOnlySpan<byte> frame) => _unread = (byte[])[.. Echoes ? frame : [], .. Reply];

    public int Receive(Span<byte> buffer, TimeSpan timeout)
    {
        var count = Math.Min(Math.Min(Piece, buffer.Length), _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public override string ToString() => $"{Convert.ToHexString(Reply)} in pieces of {Piece}, echoing: {Echoes}";
}
