using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace SegmentRobot.Avr.Modbus;

/// <summary>
/// A port whose bytes go through poll, read and write on the caller's thread. On Linux, .NET's own reads and writes
/// allocate, and are served by a thread that wakes every millisecond. It still sets the port up and claims it, which
/// holds for every descriptor of that terminal.
/// </summary>
[SupportedOSPlatform("linux")]
internal sealed partial class PolledPort : OpenPort
{
    // The same on x86 and on ARM.
    private const int ReadWrite = 0x2, NoControllingTerminal = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;
    private const short Readable = 0x1, Writable = 0x4;
    private const int Interrupted = 4, TryAgain = 11;

    private readonly SafeFileHandle _handle;

    private PolledPort(SafeFileHandle handle, string device, int baud)
        : base(device, baud) => _handle = handle;

    public static PolledPort Open(string device, int baud)
    {
        // Ours is opened first, because the claim refuses any that comes after it.
        var descriptor = open(device, ReadWrite | NoControllingTerminal | NonBlocking | CloseOnExec);
        var handle = descriptor < 0 ? throw LastError() : new SafeFileHandle(descriptor, ownsHandle: true);
        try
        {
            return new PolledPort(handle, device, baud);
        }
        catch
        {
            handle.Dispose();
            throw;
        }
    }

    public override void Write(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            bytes = Await(Writable, TimeSpan.FromMilliseconds(WriteTimeoutMilliseconds))
                ? bytes[Moved(write(_handle, bytes, bytes.Length))..]
                : throw new TimeoutException("The port takes no more bytes.");
        }
    }

    public override int Read(Span<byte> buffer, TimeSpan timeout) =>
        buffer.IsEmpty || !Await(Readable, timeout) ? 0 : Moved(read(_handle, buffer, buffer.Length));

    public override void Dispose()
    {
        base.Dispose();
        _handle.Dispose();
    }

    /// <summary>A terminal that is ready yet moves nothing has hung up, as when its adapter is pulled.</summary>
    private static int Moved(nint count) =>
        count > 0 ? (int)count
        : count == 0 ? throw new IOException("The port has gone away.")
        : Marshal.GetLastPInvokeError() is Interrupted or TryAgain ? 0
        : throw LastError();

    private static IOException LastError() => new(Marshal.GetLastPInvokeErrorMessage(), Marshal.GetLastPInvokeError());

    /// <summary>Also true for a port that has failed: the transfer that follows says how.</summary>
    private bool Await(short events, TimeSpan timeout)
    {
        var wanted = new PollRequest { Descriptor = (int)_handle.DangerousGetHandle(), Events = events };
        for (var began = Stopwatch.GetTimestamp(); ;)
        {
            var left = (timeout - Stopwatch.GetElapsedTime(began)).TotalMilliseconds;
            if (poll(ref wanted, 1, (int)Math.Max(0, Math.Ceiling(left))) is >= 0 and var ready)
            {
                return ready > 0;
            }

            if (Marshal.GetLastPInvokeError() != Interrupted)
            {
                throw LastError();
            }
        }
    }

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int poll(ref PollRequest requests, nuint count, int milliseconds);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint read(SafeFileHandle handle, Span<byte> buffer, nint count);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint write(SafeFileHandle handle, ReadOnlySpan<byte> bytes, nint count);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Returned;
    }
}
