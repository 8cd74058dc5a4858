using SegmentRobot.Avr.Modbus;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Controller.Buses;

/// <summary>
/// Asks the other Pi on a bus whether it runs. To Modbus, that Pi is a server with one register. It answers from its
/// control loop, and so takes far longer than an ATmega.
/// </summary>
internal sealed class PiCall(ISerialLine line) : IBusWork
{
    private const byte Unit = 247;

    /// <summary>A port that spoils every other frame fails this many about once in a hundred times.</summary>
    private const int Calls = 8;

    private static readonly TimeSpan Patience = (2 * PiResponder.LongestTick) + ControlLoop.ShortestPeriod;

    private readonly byte[] _heard = new byte[ModbusFrame.MaxLength];
    private int _count;
    private int _calls;
    private TimeSpan _nextAt;

    public static byte[] Question { get; } = Sealed(Unit, (byte)ModbusFunction.ReadHoldingRegisters, 0, 0, 0, 1);

    public static byte[] Answer { get; } = Sealed(Unit, (byte)ModbusFunction.ReadHoldingRegisters, 2, 0, 1);

    public Result? Step(TimeSpan now)
    {
        while (_calls > 0 && _count < _heard.Length
            && line.Receive(_heard.AsSpan(_count), TimeSpan.Zero) is > 0 and var more)
        {
            _count += more;
        }

        var isAnswered = _heard.AsSpan(0, _count).IndexOf(Answer) >= 0;

        // The bus seems quiet between two calls, so the other Pi may have come back and taken it.
        var isTaken = _count > Question.Length + Answer.Length;
        if (isAnswered || isTaken || (now >= _nextAt && _calls == Calls))
        {
            return new Result { PiAnswered = isAnswered };
        }

        if (now >= _nextAt)
        {
            (_count, _calls, _nextAt) = (0, _calls + 1, now + Patience);
            line.Send(Question);
        }

        return null;
    }

    private static byte[] Sealed(params byte[] body)
    {
        Array.Resize(ref body, body.Length + ModbusFrame.CrcLength);
        ModbusFrame.Seal(body, body.Length - ModbusFrame.CrcLength);
        return body;
    }
}
