using SegmentRobot.Bench.VirtualTime;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.History;
using SegmentRobot.Supervisor.Status;
using SegmentRobot.Tests;

namespace SegmentRobot.Benchmarks.History;

/// <summary>
/// History on real files from a day ago, made of a minute of the simulated robot laying cable, played over and over.
/// </summary>
internal sealed class Recording : IDisposable
{
    public const int TenthsPerMinute = 600;

    private readonly (RobotDefinition Robot, Snapshot[] Minute)[] _fleet;
    private readonly HistoryWriter _writer;
    private long _tenths;

    /// <param name="name">A shipped robot. The first of its copies keeps the name.</param>
    public Recording(string name, int robots)
    {
        var rig = new VirtualRig(RobotSource.Load(name), seed: 1);
        rig.Time.Run(TimeSpan.FromSeconds(3));
        rig.Begin(Order.Lay(rig.Robot, 100, null));
        rig.Time.Run(TimeSpan.FromSeconds(5));
        var minute = new Snapshot[TenthsPerMinute];
        for (var tenth = 0; tenth < minute.Length; tenth++)
        {
            rig.Time.Run(TimeSpan.FromMilliseconds(100));
            minute[tenth] = rig.Supervisor.Session.Snapshot();
        }

        _fleet =
        [
            .. from number in Enumerable.Range(0, robots)
               let robot = number == 0 ? rig.Robot : rig.Robot with { Name = $"robot{number}" }
               select (robot, Array.ConvertAll(minute, snapshot => snapshot with { Robot = robot })),
        ];
        Folder = new(Data.Root, HistoryLimits.Default);
        _writer = new(Folder);
    }

    public DateTimeOffset Start { get; } = DateTimeOffset.UtcNow.AddDays(-1);

    /// <summary>What a supervisor takes as its data folder.</summary>
    public ScratchFolder Data { get; } = new();

    public HistoryFolder Folder { get; }

    public RobotDefinition Robot => _fleet[0].Robot;

    /// <summary>Leaves a gap.</summary>
    public void Skip(int tenths) => _tenths += tenths;

    public void Store(int tenths)
    {
        for (var end = _tenths + tenths; _tenths < end; _tenths++)
        {
            var timeMs = Start.ToUnixTimeMilliseconds() + (100 * _tenths);
            foreach (var (robot, minute) in _fleet)
            {
                var snapshot = minute[_tenths % TenthsPerMinute];
                _writer.See(timeMs, snapshot, static each => each.Describe());
                for (var segment = 0; segment < robot.Segments.Length; segment++)
                {
                    _writer.Hear(timeMs, robot, segment, snapshot.Controllers[segment]!);
                }
            }
        }

        _writer.Flush();
        if (_writer.Problem is { } problem)
        {
            throw new InvalidOperationException($"Nothing was stored: {problem}.");
        }
    }

    /// <summary>Lets go of the files, so that a supervisor can take them over.</summary>
    public void Close() => _writer.Dispose();

    public void Dispose()
    {
        Close();
        Data.Dispose();
    }
}
