using SegmentRobot.Avr.Modbus;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Buses;

namespace SegmentRobot.Controller.Tests.Buses;

public sealed class ExaminationTests
{
    private int _resets;

    [Fact]
    public void A_chip_that_says_nothing_is_reset()
    {
        Assert.Equal(Result.Types.Answer.Nothing, Examine(new NoisyLine(spoiltReplies: 0, spoilsEcho: false)).Answer);
        Assert.Equal(1, _resets);
    }

    [Fact]
    public void A_spoilt_reply_is_asked_for_again_until_the_port_gives_itself_away()
    {
        var result = Examine(new NoisyLine(spoiltReplies: 8, spoilsEcho: true));

        Assert.Equal(Result.Types.Echo.Spoilt, result.Echo);
        Assert.Equal(0, _resets);
    }

    [Fact]
    public void A_chip_that_only_ever_babbles_is_reset_in_the_end()
    {
        Assert.Equal(Result.Types.Answer.Nothing, Examine(new NoisyLine(int.MaxValue, spoilsEcho: false)).Answer);
        Assert.Equal(1, _resets);
    }

    private Result Examine(NoisyLine line)
    {
        var examination = new Examination(new EchoWatch(line), isThorough: false, () => _resets++);
        return Enumerable.Range(0, 100)
            .Select(tick => examination.Step(tick * ControlLoop.Period))
            .OfType<Result>()
            .First();
    }

    /// <summary>Echoes each frame. The first few get junk for a reply, and the rest none.</summary>
    private sealed class NoisyLine(int spoiltReplies, bool spoilsEcho) : ISerialLine
    {
        private readonly Queue<byte> _unread = [];
        private int _frames;

        public void Send(ReadOnlySpan<byte> frame)
        {
            byte[] heard = ++_frames <= spoiltReplies ? [.. frame, 0x55, 0x55] : [.. frame];
            heard[0] ^= (byte)(spoilsEcho && _frames > spoiltReplies ? 1 : 0);
            Array.ForEach(heard, _unread.Enqueue);
        }

        public int Receive(Span<byte> buffer, TimeSpan timeout)
        {
            var count = 0;
            while (count < buffer.Length && _unread.TryDequeue(out var next))
            {
                buffer[count++] = next;
            }

            return count;
        }
    }
}
