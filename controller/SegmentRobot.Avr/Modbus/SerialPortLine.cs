using System.Diagnostics;

namespace SegmentRobot.Avr.Modbus;

/// <summary>A real serial port. The adapter or the kernel must switch the RS-485 direction.</summary>
internal sealed class SerialPortLine(string device, int baud) : ISerialLine, IDisposable
{
    public const int DefaultBaud = 230_400;

    /// <summary>A pulled USB adapter still reports that it is open, so a long silence reopens the port.</summary>
    private const int SilencesBeforeReopening = 50;

    /// <summary>The silence that Modbus asks for between frames above 19,200 baud.</summary>
    private static readonly TimeSpan FrameGap = TimeSpan.FromMilliseconds(1.75);

    private OpenPort? _port;
    private int _silences;
    private long _lastByte;

    /// <summary>Why the port cannot be used, or null while it can.</summary>
    public string? Problem { get; private set; }

    public void Send(ReadOnlySpan<byte> frame)
    {
        if (FrameGap - Stopwatch.GetElapsedTime(_lastByte) is { Ticks: > 0 } rest)
        {
            Thread.Sleep((int)Math.Ceiling(rest.TotalMilliseconds));
        }

        try
        {
            var port = Open();
            port.DropUnread();
            port.Write(frame);
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            Fail(error);
        }
    }

    public int Receive(Span<byte> buffer, TimeSpan timeout)
    {
        // A port that has failed is tried again at each send, and now and then by a master that only listens.
        if (_port is null && Problem is not null && ++_silences < SilencesBeforeReopening)
        {
            return 0;
        }

        try
        {
            if ((_port ?? Open()).Read(buffer, timeout) is > 0 and var count)
            {
                (_silences, _lastByte) = (0, Stopwatch.GetTimestamp());
                return count;
            }

            _silences += timeout == TimeSpan.Zero ? 0 : 1;
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            Fail(error);
        }

        return 0;
    }

    public void Dispose()
    {
        _port?.Dispose();
        _port = null;
    }

    private static bool IsPortFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidOperationException or TimeoutException;

    private OpenPort Open()
    {
        if (_port is null || _silences >= SilencesBeforeReopening)
        {
            Dispose();
            _port = OperatingSystem.IsLinux() ? PolledPort.Open(device, baud) : new OpenPort(device, baud);
            (Problem, _silences) = (null, 0);
        }

        return _port;
    }

    private void Fail(Exception error)
    {
        (Problem, _silences) = (error.Message, 0);
        Dispose();
    }
}
