using SegmentRobot.Avr.Modbus;
using SegmentRobot.Plant.Emulator;

namespace SegmentRobot.Controller.Tests.Hardware;

/// <summary>On a real pseudo-terminal, with a twin at its other end.</summary>
public sealed class SerialPortLineTests : IDisposable
{
    private readonly PiRig _rig = new();
    private readonly byte[] _request = [1, (byte)ModbusFunction.ReadHoldingRegisters, 0, 0, 0, 1, 0, 0];
    private readonly byte[] _reply = new byte[ModbusFrame.MaxLength];

    public SerialPortLineTests() => ModbusFrame.Seal(_request, _request.Length - ModbusFrame.CrcLength);

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void Neither_an_exchange_nor_a_silence_allocates()
    {
        _rig.Pass(100);
        using var pty = new PtyPort(_rig.Robot, PiRig.Tail);
        using var line = new SerialPortLine(pty.Device, SerialPortLine.DefaultBaud);
        Exchange();

        var before = GC.GetAllocatedBytesForCurrentThread();
        var (heard, unasked) = Exchange();
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal((true, 0, 0), (ModbusFrame.IsIntact(_reply.AsSpan(0, heard)), unasked, allocated));

        (int, int) Exchange()
        {
            line.Send(_request);
            return (line.Receive(_reply, Wait.Patience), line.Receive(_reply, TimeSpan.FromMilliseconds(1)));
        }
    }

    [Fact]
    public void A_port_that_goes_away_is_silent_at_once_and_says_why()
    {
        var pty = new PtyPort(_rig.Robot, PiRig.Tail);
        using var line = new SerialPortLine(pty.Device, SerialPortLine.DefaultBaud);
        line.Send([]);
        Assert.Null(line.Problem);

        pty.Dispose();

        Assert.Equal(0, line.Receive(_reply, Wait.Patience));
        Assert.Equal("The port has gone away.", line.Problem);
    }
}
