using SegmentRobot.Avr.Modbus;
using SegmentRobot.Avr.Registers;
using SegmentRobot.Contracts.V1;
using Answer = SegmentRobot.Contracts.V1.Result.Types.Answer;

namespace SegmentRobot.Controller.Buses;

/// <summary>
/// Asks an ATmega whether its Pi still runs. One whole reply is enough, so even a noisy port will do.
/// </summary>
internal sealed class HeartbeatQuery(ISerialLine line) : IBusWork
{
    /// <summary>A port that spoils every other frame fails this many about once in a hundred times.</summary>
    private const int Asks = 16;

    private readonly AtmegaLink _link = new(line);
    private int _asked;

    public Result? Step(TimeSpan now) =>
        _link.Read() == ModbusOutcome.Done
            ? new Result { Answer = Answer.Application, PiHeartbeat = _link.Status.Is(ChipState.PiHeartbeatSeen) }
            : ++_asked < Asks ? null : new Result { Answer = Answer.Nothing };
}
