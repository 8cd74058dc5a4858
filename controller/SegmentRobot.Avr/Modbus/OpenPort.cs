using System.IO.Ports;

namespace SegmentRobot.Avr.Modbus;

/// <summary>A serial port that is open, raw and claimed against other programs, on any system.</summary>
internal class OpenPort : IDisposable
{
    /// <summary>A frame fits in any driver's buffer, so a write that has to wait this long is stuck.</summary>
    protected const int WriteTimeoutMilliseconds = 100;

    private readonly SerialPort _port;

    public OpenPort(string device, int baud)
    {
        _port = new SerialPort(device, baud) { WriteTimeout = WriteTimeoutMilliseconds };
        _port.Open();
    }

    public void DropUnread() => _port.DiscardInBuffer();

    public virtual void Write(ReadOnlySpan<byte> bytes) => _port.BaseStream.Write(bytes);

    /// <summary>Returns as soon as there are bytes, or 0 when none came in time.</summary>
    public virtual int Read(Span<byte> buffer, TimeSpan timeout)
    {
        if (timeout == TimeSpan.Zero && _port.BytesToRead == 0)
        {
            return 0;
        }

        try
        {
            _port.ReadTimeout = Math.Max(1, (int)timeout.TotalMilliseconds);
            return _port.BaseStream.Read(buffer);
        }
        catch (TimeoutException)
        {
            return 0;
        }
    }

    public virtual void Dispose() => _port.Dispose();
}
