using Google.Protobuf;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Segments;

/// <summary>
/// What is known of the robot's segments: each controller, and each board through whichever drives it.
/// </summary>
internal sealed class Chain(RobotDefinition robot, Ledger ledger, SessionClock clock)
{
    /// <summary>After a use of the direct path, the ATmega gets its bridges back when a timer runs out.</summary>
    public static readonly TimeSpan MultiplexerHold = TimeSpan.FromMilliseconds(150);

    /// <summary>Far more than a controller has open. Any others come again once these are acknowledged.</summary>
    private const int MostSymptomsAtOnce = 32;

    private readonly Relays[] _relays = new Relays[robot.Segments.Length];
    private readonly Found[] _boards = new Found[robot.Segments.Length];
    private readonly Routing?[] _asked = new Routing?[robot.Segments.Length];
    private readonly Result?[] _results = new Result?[robot.Segments.Length];

    public List<ControllerLink> Links { get; } = [.. robot.Segments.Select(_ => new ControllerLink(clock))];

    public IEnumerable<int> Segments => Enumerable.Range(0, robot.Segments.Length);

    /// <summary>The first segment that should have a controller and is not heard.</summary>
    public int? FirstUnheard
    {
        get
        {
            for (var segment = 0; segment < robot.Segments.Length; segment++)
            {
                if (MasterOf(segment) is not null && Board(segment) is null)
                {
                    return segment;
                }
            }

            return null;
        }
    }

    /// <summary>The segment whose Pi drives this segment's board, if any does.</summary>
    public int? MasterOf(int segment) => ledger.Condition.Configuration.Segments[segment].Control switch
    {
        Control.Adopted => robot.Segments[segment].Guardian,
        Control.None => null,
        _ => segment,
    };

    /// <summary>The board's latest report, or null if there is no fresh one.</summary>
    public BoardReport? Board(int segment)
    {
        // Each step asks some dozens of times, and the answer changes only with the condition or a report.
        ref var known = ref _boards[segment];
        if (!ReferenceEquals(known.Condition, ledger.Condition) || !ReferenceEquals(known.Link?.Telemetry, known.From))
        {
            var link = MasterOf(segment) is { } master ? Links[master] : null;
            known = new Found(ledger.Condition, link, link?.Telemetry, FindBoard(segment, link?.Telemetry));
        }

        return known.Link is { IsFresh: true } ? known.Board : null;
    }

    public WheelReport? WheelOf(Motor drive) =>
        drive.Load == Load.Left ? Board(drive.Segment)?.Left : Board(drive.Segment)?.Right;

    /// <summary>Where the segment's relays last read back, if they ever have.</summary>
    public Routing? RoutingOf(int segment) => _relays[segment].Routing;

    /// <param name="routing">Null once the relays have been read back after it.</param>
    public void NoteAsked(int segment, Routing? routing) => _asked[segment] = routing;

    /// <summary>
    /// The direct path cannot read the relays, which may have obeyed a last request just before they froze. If that
    /// would have put this bridge on the test load, they are taken to have done so.
    /// </summary>
    public bool TryAssumeOnTestLoad(Bridge bridge)
    {
        if (Board(bridge.Segment) is not { Routing: null }
            || _asked[bridge.Segment] is not { } asked || asked.TestLoad != Routing.Types.Input.Bridge0 + bridge.Index)
        {
            return false;
        }

        _relays[bridge.Segment] = new Relays(asked, Stamp: null);
        return true;
    }

    public Result? LastResultOf(int segment) => _results[segment];

    /// <summary>Takes a well-formed message from a segment's controller. Returns false if it is not new.</summary>
    public bool Hear(int from, IMessage message)
    {
        var link = Links[from];
        switch (message)
        {
            case Presence presence:
                link.Hear(presence);
                return true;
            case Telemetry telemetry when link.Admit(telemetry.Stamp, typeof(Telemetry)):
                link.Hear(telemetry);
                foreach (var board in telemetry.Boards)
                {
                    TakeRouting(from, board.Segment, telemetry.Stamp, board.Routing);
                }

                return true;
            case Result result when link.Admit(result.Stamp, typeof(Result)):
                TakeRouting(from, result.Segment, result.Stamp, result.Routing);

                // A controller speaks only for itself and for a segment that it guards.
                if (robot.FindSegment(result.Segment) is { } segment
                    && (segment == from || robot.Segments[segment].Guardian == from))
                {
                    _results[segment] = result;
                }

                return true;
            case Symptoms symptoms when link.Admit(symptoms.Stamp, typeof(Symptoms)):
                link.Symptoms = [.. symptoms.Open.Take(MostSymptomsAtOnce)];
                return true;
            default:
                return false;
        }
    }

    private BoardReport? FindBoard(int segment, Telemetry? telemetry)
    {
        // Just after a change of paths, the last report may still be from the old one.
        var isDirect = ledger.Condition.Configuration.Segments[segment].Control == Control.Direct;
        for (var index = 0; index < telemetry?.Boards.Count; index++)
        {
            var board = telemetry.Boards[index];
            if (board.Segment == robot.Segments[segment].Name && board.Routing is null == isDirect)
            {
                return board;
            }
        }

        return null;
    }

    /// <summary>Only a segment's master has a say.</summary>
    private void TakeRouting(int from, string name, Stamp stamp, Routing? routing)
    {
        if (routing is null || robot.FindSegment(name) is not { } segment || MasterOf(segment) != from)
        {
            return;
        }

        if (_relays[segment].Stamp is not { } last || last.Boot != stamp.Boot || last.Sequence < stamp.Sequence)
        {
            // The routing that is kept stays the same object while it is equal, which is quicker to compare.
            var kept = _relays[segment].Routing;
            _relays[segment] = new Relays(routing.Equals(kept) ? kept : routing, stamp);
        }
    }

    private readonly record struct Relays(Routing? Routing, Stamp? Stamp);

    private readonly record struct Found(
        Condition? Condition, ControllerLink? Link, Telemetry? From, BoardReport? Board);
}
