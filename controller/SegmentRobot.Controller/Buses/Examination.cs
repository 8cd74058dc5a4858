using SegmentRobot.Avr.Flashing;
using SegmentRobot.Contracts.V1;
using Answer = SegmentRobot.Contracts.V1.Result.Types.Answer;
using Echo = SegmentRobot.Contracts.V1.Result.Types.Echo;

namespace SegmentRobot.Controller.Buses;

/// <summary>Finds out what answers on a bus, and how well the port hears itself. It commands nothing.</summary>
/// <param name="reset">Pulses the ATmega's reset line, if that is to be tried on a silent chip.</param>
internal sealed class Examination(EchoWatch line, bool isThorough, Action? reset) : IBusWork
{
    /// <summary>One lost frame must not condemn a chip.</summary>
    private const int Asks = 2;

    /// <summary>A port that spoils every other frame passes this many about once in a thousand times.</summary>
    private const int ThoroughAsks = 8;

    /// <summary>A chip is silent for some 60 ms after a reset, while its bootloader checks the image.</summary>
    private static readonly TimeSpan Starting = TimeSpan.FromMilliseconds(90);

    private readonly Result _result = new() { Answer = Answer.Nothing };
    private int _asked;
    private int _muffled;
    private TimeSpan? _quietUntil;

    public Result? Step(TimeSpan now)
    {
        if (now < _quietUntil)
        {
            return null;
        }

        var sounds = line.Sounds;
        var answer = ChipProbe.Ask(line);
        _result.Echo = line.Verdict;

        // A spoilt question or a spoilt reply says nothing of the chip. It is asked until the port or it is proven.
        var isMuffled = answer == ChipAnswer.Silent && line.Sounds != sounds && _result.Echo != Echo.Spoilt;
        if (isMuffled && ++_muffled < ThoroughAsks)
        {
            return null;
        }

        _asked++;
        if (answer != ChipAnswer.Silent)
        {
            _result.Answer = answer == ChipAnswer.Application ? Answer.Application : Answer.Bootloader;
            _result.NeededReset = _quietUntil is not null;
        }
        else if (_asked == 1 && reset is not null && _result.Echo != Echo.Spoilt)
        {
            reset();
            _quietUntil = now + Starting;
        }

        var asks = isThorough ? ThoroughAsks : _result.Answer == Answer.Nothing ? Asks + (reset is null ? 0 : 1) : 0;
        return _asked < asks ? null : _result;
    }
}
