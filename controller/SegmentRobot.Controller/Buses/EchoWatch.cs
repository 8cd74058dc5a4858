using SegmentRobot.Avr.Modbus;
using Echo = SegmentRobot.Contracts.V1.Result.Types.Echo;

namespace SegmentRobot.Controller.Buses;

/// <summary>
/// A port whose receiver stays on hears its own frames. If that echo is lost or spoilt, the port is at fault whatever
/// the ATmega does. A port that has never echoed may just be of the other kind, and proves nothing.
/// </summary>
internal sealed class EchoWatch(ISerialLine line) : ISerialLine
{
    /// <summary>One spoilt frame may be chance.</summary>
    private const int SpoiltFrames = 2;

    private readonly byte[] _sent = new byte[ModbusFrame.MaxLength];
    private int _length;
    private int _heard;
    private bool _differs;
    private bool _hasEchoed;

    /// <summary>One bit for each of the last 16 frames, set unless its echo has come back whole.</summary>
    private ushort _spoilt;

    public Echo Verdict => !_hasEchoed ? Echo.Unspecified
        : ushort.PopCount(_spoilt) >= SpoiltFrames ? Echo.Spoilt
        : Echo.Clean;

    /// <summary>Counts the reads that brought anything but a faithful echo.</summary>
    public uint Sounds { get; private set; }

    /// <summary>The port falls idle, and what it has heard will be stale by its next use.</summary>
    public void Forget() => (_spoilt, _length) = (0, 0);

    public void Send(ReadOnlySpan<byte> frame)
    {
        (_length, _heard, _differs) = (Math.Min(frame.Length, _sent.Length), 0, false);
        frame[.._length].CopyTo(_sent);
        _spoilt = (ushort)((_spoilt << 1) | 1);
        line.Send(frame);
    }

    public int Receive(Span<byte> buffer, TimeSpan timeout)
    {
        var count = line.Receive(buffer, timeout);
        var echoed = Math.Min(count, _length - _heard);
        if (echoed > 0)
        {
            _differs |= !buffer[..echoed].SequenceEqual(_sent.AsSpan(_heard, echoed));
            _heard += echoed;
            if (_heard == _length && !_differs)
            {
                (_spoilt, _hasEchoed) = ((ushort)(_spoilt & ~1), true);
            }
        }

        Sounds += count > echoed || (count > 0 && _differs) ? 1u : 0;
        return count;
    }
}
