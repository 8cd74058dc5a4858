using System.Diagnostics;
using System.Net.Sockets;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Bench.Swarms;

internal sealed record LightRobot(string Name, IReadOnlyList<LightSegment> Segments)
{
    /// <summary>The supervisor numbers a robot's commands through, so any that is missing shows.</summary>
    public long CommandsMissing =>
        Segments.Max(each => each.Commands.Highest) - Segments.Sum(each => each.Commands.Count);
}

/// <summary>Robots of light segments, whose reports are spread evenly over each tenth of a second.</summary>
internal sealed class Swarm : IDisposable
{
    private const int ConnectingAtOnce = 16;

    /// <summary>Controllers start at their own moments, so a robot's segments do not report in a row.</summary>
    private readonly (int Robot, LightSegment Segment)[] _turns;

    public Swarm(IEnumerable<string> robotFiles, PayloadEncoding encoding, Stopwatch clock)
    {
        var chance = new Random(1);
        Robots =
        [
            .. robotFiles.Select(RobotFile.Load).Select(robot => new LightRobot(
                robot.Name,
                [.. robot.Segments.Select((_, index) => new LightSegment(robot, index, encoding, clock, chance))])),
        ];
        _turns = [.. Robots.SelectMany((robot, index) => robot.Segments.Select(segment => (index, segment)))];
        chance.Shuffle(_turns);
    }

    public IReadOnlyList<LightRobot> Robots { get; }

    public IEnumerable<LightSegment> Segments => _turns.Select(turn => turn.Segment);

    public long Sent => Segments.Sum(segment => segment.Sent);

    /// <summary>How many of the robots report. The others are not switched on yet.</summary>
    public int SwitchedOn { get; set; }

    /// <summary>How many reports a segment sends in each turn.</summary>
    public int Overdrive { get; set; } = 1;

    public Beat Reports => new(Leases.Heartbeat / _turns.Length, (number, _) =>
    {
        if (_turns[number % _turns.Length] is var (robot, segment) && robot < SwitchedOn)
        {
            segment.Report(Overdrive);
        }
    });

    /// <exception cref="RefusalException">A connection cannot be made.</exception>
    public async Task ConnectAsync(BrokerAddress broker, CancellationToken ending)
    {
        try
        {
            await Parallel.ForEachAsync(
                Segments,
                new ParallelOptions { MaxDegreeOfParallelism = ConnectingAtOnce, CancellationToken = ending },
                async (segment, token) => await segment.ConnectAsync(broker, token));
        }
        catch (Exception error) when (error is SocketException or IOException)
        {
            throw new RefusalException(
                $"{_turns.Length} segments cannot all connect ({error.Message.TrimEnd('.')}). " +
                "Ask for fewer, or raise the limit on open files with ulimit -n.",
                error);
        }
    }

    public void Dispose() => Array.ForEach(_turns, turn => turn.Segment.Dispose());
}
