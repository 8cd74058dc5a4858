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
    /// <summary>Being woken for each heartbeat would double the generator's cost, so segments take turns.</summary>
    private const int ListensPerHeartbeat = 1000;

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

    /// <summary>A small swarm's segments look for commands more often, up to every 5 ms.</summary>
    public Beat Listens => new(
        Leases.Heartbeat / Math.Clamp(ListensPerHeartbeat, _turns.Length, 20 * _turns.Length),
        (number, _) => _turns[number % _turns.Length].Segment.Listen());

    /// <exception cref="RefusalException">A connection cannot be made.</exception>
    public void Connect(BrokerAddress broker, CancellationToken ending)
    {
        try
        {
            foreach (var segment in Segments)
            {
                ending.ThrowIfCancellationRequested();
                segment.Connect(broker);
            }
        }
        catch (Exception error) when (error is SocketException or IOException)
        {
            throw new RefusalException(
                $"{_turns.Length} segments cannot all connect ({error.Message.TrimEnd('.')}). " +
                "Ask for fewer, or raise the limit on open files with ulimit -n.",
                error);
        }
    }

    /// <summary>For when the timetable has stopped.</summary>
    public long CountMissingCommands()
    {
        Array.ForEach(_turns, turn => turn.Segment.Listen());
        return Robots.Sum(robot => robot.CommandsMissing);
    }

    public void Dispose() => Array.ForEach(_turns, turn => turn.Segment.Dispose());
}
