using SegmentRobot.Contracts.Points;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Injection;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Tests.Broker;

/// <summary>A broker sees only topics. Whom a message speaks for is judged behind it.</summary>
public sealed class GuardianRightsTests
{
    private const int Tail = 2;

    private readonly RobotDefinition _robot = RobotFile.Load(Repository.RobotFile(3));

    public static TheoryData<string, bool> SpeakersForTheTail =>
        new() { { "tail", true }, { "mid", true }, { "head", false } };

    [Theory]
    [MemberData(nameof(SpeakersForTheTail))]
    public void A_result_counts_only_from_the_segment_or_its_guardian(string speaker, bool counts)
    {
        var ledger = new Ledger(_robot, RobotHistory.None, () => DateTimeOffset.UnixEpoch);
        var chain = new Chain(_robot, ledger, new SessionClock(TimeSpan.Zero, 0));
        var (from, stamp) = (_robot.FindSegment(speaker)!.Value, new Stamp { Boot = 1, Sequence = 1 });
        chain.Hear(from, new Telemetry { Stamp = stamp });

        Assert.True(chain.Hear(from, new Result { Stamp = stamp, Segment = "tail" }));

        Assert.Equal(counts, chain.LastResultOf(Tail) is not null);
    }

    [Theory]
    [MemberData(nameof(SpeakersForTheTail))]
    public void An_injected_fault_counts_only_from_the_segment_or_its_guardian(string speaker, bool counts)
    {
        var book = new InjectionBook(_robot, _ => { });
        var fault = PointCatalogue.For(Part.Bridge0)[0].Fault;
        var point = new ActivePoint { Segment = "tail", Part = "bridge0", Fault = fault, SecondsLeft = 9 };

        book.Hear(_robot.FindSegment(speaker)!.Value, new PointsReport { Active = { point } }, TimeSpan.Zero);

        Assert.Equal(counts, book.On.ContainsKey(new Component(Tail, Part.Bridge0)));
    }
}
