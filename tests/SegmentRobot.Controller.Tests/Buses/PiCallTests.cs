using SegmentRobot.Avr.Modbus;
using SegmentRobot.Controller.Buses;

namespace SegmentRobot.Controller.Tests.Buses;

public sealed class PiCallTests
{
    private readonly Line _line = new();

    [Theory]
    [InlineData(20, 40, true)]
    [InlineData(20, 30, false)]
    [InlineData(20, 46, false)]
    [InlineData(26, 46, false)]
    public void A_Pi_answers_in_its_time_or_not_at_all(int heardAtMs, int nextTickMs, bool answers)
    {
        var responder = new PiResponder(_line);

        responder.Hear(PiCall.Question, TimeSpan.FromMilliseconds(heardAtMs));
        responder.Hear([], TimeSpan.FromMilliseconds(nextTickMs));

        Assert.Equal(answers ? [PiCall.Answer] : [], _line.Sent);
    }

    [Fact]
    public void A_Pi_does_not_answer_once_the_caller_has_spoken_again()
    {
        var responder = new PiResponder(_line);

        responder.Hear(PiCall.Question, ControlLoop.Period);
        responder.Hear([1, 3], 1.5 * ControlLoop.Period);
        responder.Hear([], 2 * ControlLoop.Period);

        Assert.Empty(_line.Sent);
    }

    [Theory]
    [InlineData(1, 1, true)]
    [InlineData(8, 8, true)]
    [InlineData(9, 8, false)]
    public void A_caller_takes_its_own_echo_for_no_answer_and_calls_again(int answered, int calls, bool isAnswered)
    {
        _line.AnswersCall = answered;
        var call = new PiCall(_line);

        var result = Enumerable.Range(0, 100).Select(tick => call.Step(tick * ControlLoop.ShortestPeriod))
            .First(each => each is not null)!;

        Assert.Equal((isAnswered, calls), (result.PiAnswered, _line.Sent.Count));
    }

    /// <summary>It echoes, and hands bytes over one at a time.</summary>
    private sealed class Line : ISerialLine
    {
        private Queue<byte> _unread = [];

        public List<byte[]> Sent { get; } = [];

        public int AnswersCall { get; set; }

        public void Send(ReadOnlySpan<byte> frame)
        {
            Sent.Add(frame.ToArray());
            _unread = new([.. frame, .. Sent.Count == AnswersCall ? PiCall.Answer : []]);
        }

        public int Receive(Span<byte> buffer, TimeSpan timeout) => _unread.TryDequeue(out buffer[0]) ? 1 : 0;
    }
}
