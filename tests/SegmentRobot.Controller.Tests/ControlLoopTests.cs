using SegmentRobot.Avr.Modbus;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Injection;
using SegmentRobot.Controller.Reporting;
using SegmentRobot.Controller.Tests.Hardware;
using Role = SegmentRobot.Contracts.V1.BridgeDuty.Types.Role;

namespace SegmentRobot.Controller.Tests;

/// <summary>The tail's controller, with all its drivers, on the simulated robot. It guards the head.</summary>
public sealed class ControlLoopTests : IDisposable
{
    private const uint Boot = 7;

    private readonly PiRig _rig = new();
    private readonly BenchLoop _loop;
    private TelemetrySample _telemetry;
    private TimeSpan _now;
    private uint _sequence;

    public ControlLoopTests()
    {
        Dictionary<string, ISerialLine> buses = new()
        {
            ["tail"] = _rig.Robot.Link(PiRig.Tail),
            ["head"] = _rig.Robot.StandbyLink(0),
        };
        _rig.Robot.PortsEcho = true;
        _loop = new BenchLoop(
            Boot,
            new PiPorts("tail", buses, _rig.Hardware),
            (subject, message) => Assert.Fail($"A sound robot has no {subject} to send: {message}"),
            sample => _telemetry = sample);
    }

    public void Dispose() => _rig.Dispose();

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void Laying_cable_allocates_nothing_in_commands_ticks_or_telemetry(bool isDirect, bool hasAdopted)
    {
        Lay(ticks: 50, isDirect, hasAdopted);
        var (metres, reports) = (_rig.Robot.Chassis.Metres, _telemetry.Stamp.Sequence);

        // Other threads cause collections, after which what the runtime caches weakly is allocated again.
        GC.Collect();
        var allocated = Lay(ticks: 150, isDirect, hasAdopted);

        Assert.Equal(0, allocated);
        Assert.InRange(_rig.Robot.Chassis.Metres - metres, 0.4, 0.7);
        Assert.Equal(reports + 30, _telemetry.Stamp.Sequence);
        var boards = _telemetry.ToMessage().Boards;
        Assert.Equal((hasAdopted ? 2 : 1, isDirect), (boards.Count, boards[0].Routing is null));
    }

    [Fact]
    public void A_start_a_stop_and_a_request_to_a_standing_board_are_news_and_a_heartbeat_is_not()
    {
        var standing = new Duty { Segment = "tail" };
        var asked = new Duty(standing) { Request = new Request { Id = 1, Probes = { PiRig.Spare } } };
        var drivingAndAsked = Driving("tail", isDirect: false);
        drivingAndAsked.Request = new Request(asked.Request) { Id = 2 };
        Duty[] duties =
        [
            standing, Driving("tail", isDirect: false), Driving("tail", isDirect: false), drivingAndAsked,
            standing, standing, asked, asked,
        ];

        var news = duties.Select(duty =>
        {
            _loop.Accept(CommandWith(duty), _now);
            var hasNews = _loop.HasNews;
            _loop.Tick(_now);
            return hasNews;
        });

        Assert.Equal([false, true, false, false, true, false, true, false], news.ToList());
    }

    [Fact]
    public void A_command_that_is_refused_brings_no_tick_forward()
    {
        var command = CommandWith(Driving("tail", isDirect: false));
        command.Boot++;

        _loop.Accept(command, _now);

        Assert.False(_loop.HasNews);
    }

    [Fact]
    public void Rule_2_a_command_that_was_sent_while_the_Pi_was_stalled_is_late_however_young()
    {
        _loop.Tick(_now);
        _now += TimeSpan.FromSeconds(0.4);
        var queued = CommandWith(Driving("tail", isDirect: true));
        _now += TimeSpan.FromSeconds(0.1);

        _loop.Accept(queued, _now);
        Assert.False(_loop.HasNews);

        _loop.Accept(CommandWith(Driving("tail", isDirect: true)), _now);
        Assert.True(_loop.HasNews);
    }

    /// <summary>Returns the bytes that the controller allocated. The plant moves on outside the count.</summary>
    private long Lay(int ticks, bool isDirect, bool hasAdopted)
    {
        var allocated = 0L;
        for (var tick = 0; tick < ticks; tick++)
        {
            var tail = Driving("tail", isDirect);
            tail.Bridges.Add(Bridge(PiRig.Feeder, Role.FeedCable));
            tail.Cable = new() { CloseClutch = true, TensionNewtons = 25, ReleaseNewtons = 100, UsePiCell = isDirect };
            var command = CommandWith(hasAdopted ? [tail, Driving("head", isDirect: false)] : [tail]);

            var before = GC.GetAllocatedBytesForCurrentThread();
            _loop.Accept(command, _now);
            _ = _loop.HasNews;
            var period = _loop.Tick(_now);
            allocated += GC.GetAllocatedBytesForCurrentThread() - before;

            _now += period;
            _rig.Pass(period.Milliseconds);
        }

        return allocated;
    }

    private static BridgeDuty Bridge(uint bridge, Role role) =>
        new() { Bridge = bridge, Role = role, MetresPerSecond = 0.2, LimitAmperes = 2.5 };

    private Duty Driving(string segment, bool isDirect) => new()
    {
        Segment = segment,
        Direct = isDirect,
        GroundMetresPerSecond = _rig.Robot.Chassis.MetresPerSecond,
        Bridges =
        {
            Bridge(0, isDirect ? Role.DriveByEstimate : Role.DriveByLeftEncoder),
            Bridge(1, isDirect ? Role.DriveByEstimate : Role.DriveByRightEncoder),
        },
    };

    private Command CommandWith(params Duty[] duties) => new()
    {
        Epoch = 1,
        Sequence = ++_sequence,
        Boot = Boot,
        EchoSeconds = _now.TotalSeconds,
        ReadLoadCell = true,
        Duties = { duties },
    };
}
