using SegmentRobot.Avr.Modbus;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Buses;

namespace SegmentRobot.Controller.Tests.Buses;

public sealed class PiCallTests
{
    private readonly Line _line = new();

    [Theory]
    [InlineData(10, 20, 40, true)]
    [InlineData(10, 20, 30, false)]
    [InlineData(10, 20, 46, false)]
    [InlineData(10, 26, 46, false)]
    [InlineData(9, 20, 40, false)]
    public void A_Pi_answers_in_its_time_or_not_at_all(int upSeconds, int heardAtMs, int nextTickMs, bool answers)
    {
        var responder = new PiResponder(_line);

        responder.Hear([], TimeSpan.FromSeconds(upSeconds));
        responder.Hear(PiCall.Question, TimeSpan.FromSeconds(upSeconds, heardAtMs));
        responder.Hear([], TimeSpan.FromSeconds(upSeconds, nextTickMs));

        Assert.Equal(answers ? [PiCall.Answer] : [], _line.Sent);
    }

    [Fact]
    public void A_Pi_does_not_answer_once_the_caller_has_spoken_again()
    {
        var responder = new PiResponder(_line);

        responder.Hear([], TimeSpan.FromSeconds(10));
        responder.Hear(PiCall.Question, TimeSpan.FromSeconds(10, 20));
        responder.Hear([1, 3], TimeSpan.FromSeconds(10, 30));
        responder.Hear([], TimeSpan.FromSeconds(10, 40));

        Assert.Empty(_line.Sent);
    }

    [Fact]
    public void A_caller_gives_up_when_another_master_speaks()
    {
        (_line.AnswersCall, _line.Reply) = (1, new byte[PiCall.Question.Length]);

        Assert.Equal((false, 1), (Call().PiAnswered, _line.Sent.Count));
    }

    [Theory]
    [InlineData(1, 1, true)]
    [InlineData(8, 8, true)]
    [InlineData(9, 8, false)]
    public void A_caller_takes_its_own_echo_for_no_answer_and_calls_again(int answered, int calls, bool isAnswered)
    {
        _line.AnswersCall = answered;

        Assert.Equal((isAnswered, calls), (Call().PiAnswered, _line.Sent.Count));
    }

    private Result Call()
    {
        var call = new PiCall(_line);
        return Enumerable.Range(0, 100).Select(tick => call.Step(tick * ControlLoop.ShortestPeriod))
            .OfType<Result>()
            .First();
    }

    /// <summary>It echoes, and hands bytes over one at a time.</summary>
    private sealed class Line : ISerialLine
    {
        private Queue<byte> _unread = [];

        public List<byte[]> Sent { get; } = [];

        public int AnswersCall { get; set; }

        public byte[] Reply { get; set; } = PiCall.Answer;

        public void Send(ReadOnlySpan<byte> frame)
        {
            Sent.Add(frame.ToArray());
            _unread = new([.. frame, .. Sent.Count == AnswersCall ? Reply : []]);
        }

        public int Receive(Span<byte> buffer, TimeSpan timeout) => _unread.TryDequeue(out buffer[0]) ? 1 : 0;
    }
}
