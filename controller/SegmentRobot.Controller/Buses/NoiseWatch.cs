using SegmentRobot.Avr.Modbus;

namespace SegmentRobot.Controller.Buses;

/// <summary>
/// Judges an idle port by how much of what it overhears forms whole frames. Reads do not keep the gaps between frames,
/// so a frame is known by its CRC alone.
/// </summary>
internal sealed class NoiseWatch
{
    /// <summary>The share is a mean over about this many bytes, which is some twenty frames.</summary>
    private const double BytesInMean = 1000;

    private const double NoisyAboveShare = 0.1;

    private readonly byte[] _unread = new byte[ModbusFrame.MaxLength];
    private int _count;
    private double _spoiltShare;

    public bool IsNoisy => _spoiltShare > NoisyAboveShare;

    public void Forget() => (_count, _spoiltShare) = (0, 0);

    public void Hear(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var taken = Math.Min(bytes.Length, _unread.Length - _count);
            bytes[..taken].CopyTo(_unread.AsSpan(_count));
            _count += taken;
            bytes = bytes[taken..];
            Read();
        }
    }

    /// <summary>A byte is spoilt if no frame of any allowed length begins with it.</summary>
    private void Read()
    {
        while (ModbusFrame.LengthOfFirst(_unread.AsSpan(0, _count)) is var length
            && (length is not null || _count == _unread.Length))
        {
            var used = length ?? 1;
            _spoiltShare += ((length is null ? 1 : 0) - _spoiltShare) * used / BytesInMean;
            _unread.AsSpan(used, _count -= used).CopyTo(_unread);
        }
    }
}
