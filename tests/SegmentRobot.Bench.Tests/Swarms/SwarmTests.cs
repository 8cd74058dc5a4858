using SegmentRobot.Bench.Swarms;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Driving;

namespace SegmentRobot.Bench.Tests.Swarms;

public sealed class SwarmTests
{
    private static readonly TimeSpan Millisecond = TimeSpan.FromMilliseconds(1);

    [Fact]
    public void Any_number_of_segments_is_made_up_of_robots_that_can_exist()
    {
        var cases = from segments in Enumerable.Range(2, 70) from each in (int[])[2, 3, 8, 32] select (segments, each);
        foreach (var (segments, perRobot) in cases)
        {
            var lengths = SwarmFiles.Lengths(segments, perRobot);

            Assert.Equal(segments, lengths.Sum());
            Assert.All(lengths, length => Assert.InRange(length, 2, Math.Min(perRobot + 1, 32)));
        }
    }

    [Fact]
    public void A_stall_leaves_out_no_turn_moves_none_and_shows_as_lateness()
    {
        List<TimeSpan> due = [];
        var timetable = new Timetable(TimeSpan.Zero, new Beat(10 * Millisecond, (_, at) => due.Add(at)));
        timetable.Lateness.MeasureFrom(10 * Millisecond);

        while (timetable.TakeTurn(now: 55 * Millisecond))
        {
        }

        Assert.Equal([0, 10, 20, 30, 40, 50], due.Select(at => at.TotalMilliseconds));
        Assert.Equal(5, timetable.Lateness.Count);
        Assert.Equal(45, timetable.Lateness.MillisecondsAt(100), tolerance: 0.05);
    }

    [Fact]
    public void A_turn_counts_as_reached_only_once_it_is_over()
    {
        List<double> reached = [];
        Timetable timetable = null!;
        timetable = new(Millisecond, new Beat(Millisecond, (_, _) => reached.Add(timetable.Reached.TotalMilliseconds)));

        while (timetable.TakeTurn(now: 3 * Millisecond))
        {
        }

        Assert.Equal([0, 1, 2, 3], [.. reached, timetable.Reached.TotalMilliseconds]);
    }

    [Fact]
    public void A_light_segment_s_report_is_no_shorter_than_a_real_controller_s()
    {
        using var folder = new ScratchFolder();
        var robot = RobotFile.Load(SwarmFiles.Write(folder.Root, "ant", 3));
        var rig = new VirtualRig(robot, seed: 1);
        var commands = new Command[3];
        rig.CommandSent += (segment, command) => commands[segment] = command;
        rig.Time.Run(TimeSpan.FromSeconds(2));
        rig.Begin(Order.Drive(robot, null));
        rig.Time.Run(TimeSpan.FromSeconds(3));

        foreach (var (index, real) in rig.Supervisor.Session.Snapshot().Controllers.Index())
        {
            var board = new LightBoard(robot.Segments[index], new Random(1)) { Duty = commands[index].Duties.Single() };
            var light = new LightReport(robot, index, board) { ReadsLoadCell = commands[index].ReadLoadCell }
                .Measure(new(boot: 1), TimeSpan.FromSeconds(5));
            light.Stamp = real!.Stamp;

            // In virtual time a controller has less to tell of its Pi and its loop.
            Assert.InRange(BytesOf(light), BytesOf(real), 1.2 * BytesOf(real));
        }

        static double BytesOf(Telemetry report) =>
            Payload.Pack(Topic.Every(Subject.Telemetry), report, PayloadEncoding.Json).Payload.Length;
    }
}
