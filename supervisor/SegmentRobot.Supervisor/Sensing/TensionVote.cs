using SegmentRobot.Avr.Registers;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;
using SegmentRobot.Voting;

namespace SegmentRobot.Supervisor.Sensing;

/// <summary>Votes the cable's tension from the two load cells and the feeder's current, ten times a second.</summary>
internal sealed class TensionVote(
    RobotDefinition robot, Ledger ledger, Chain chain, Odometer odometer, Suspicions suspicions, SessionClock clock)
{
    public const string Unseconded = "no other opinion on the tension agrees with it";

    private const int Cells = 2;

    /// <summary>The feeder's current gives the tension only to within its friction.</summary>
    private const double ToleranceNewtons = 7;
    private const double FeederFrictionNewtons = 8;

    /// <summary>At lower speeds, nobody knows which way the feeder's friction acts.</summary>
    private const double TurningMetresPerSecond = 0.025;

    private const double FailedBelowWeight = 0.5;

    /// <summary>Votes that a cell may miss, or that may stay undecided, on balance. A snag spoils about five.</summary>
    private const int Patience = 20;

    /// <summary>A live cell's last digit changes every few readings, at least while the robot shakes it.</summary>
    private const int FrozenAfter = 50;

    private readonly WeightedVoter _voter = new(Cells + 1, ToleranceNewtons);
    private readonly ChannelScreen[] _screens = [Screen(), Screen()];
    private readonly double?[] _outputs = new double?[Cells + 1];
    private readonly int[] _rejected = new int[Cells];
    private readonly (double? Newtons, int Votes)[] _unchanged = new (double?, int)[Cells];
    private int _loadedWhileOpen;
    private int _undecided;

    /// <summary>Null when nothing is heard, or the opinions do not agree.</summary>
    public double? Newtons { get; private set; }

    public IEnumerable<(Component Sensor, double Weight)> Weights =>
        Enumerable.Range(0, Cells).Select(cell => (Cell(cell), _voter.Weights[cell]));

    private int Feeder => robot.FeederSegment;

    private double MostWithOpenClutch =>
        (robot.Cable.DragNewtonsPerMetre * Math.Max(0, odometer.Metres)) + ToleranceNewtons;

    public void Trust(Component component)
    {
        if (component.Segment == Feeder && component.Part is Part.Tension0 or Part.Tension1)
        {
            _voter.Reset(component.Part - Part.Tension0);
            _voter.Reset(Cells);
        }
    }

    public void Vote()
    {
        var (board, pi) = (chain.Board(Feeder), chain.Links[Feeder]);
        _outputs[0] = board?.Routing is null
            ? null
            : Read(
                0, board.HasTensionNewtons ? board.TensionNewtons : null,
                chain.Links[chain.MasterOf(Feeder)!.Value]);
        _outputs[1] = pi is { IsFresh: true, Telemetry: { Supervised: true } telemetry }
            ? Read(1, telemetry.HasTensionNewtons ? telemetry.TensionNewtons : null, pi)
            : null;
        var byCurrent = FromFeederCurrent();
        _outputs[Cells] = byCurrent ?? FromOpenClutch(board);

        // Weights must not learn from a vote in which nobody has a second.
        var heard = _outputs.Count(output => output is not null);
        var tolerance = ToleranceNewtons + (0.1 * (_outputs.Max() ?? 0));
        var isSeconded = _outputs.Any(
            one => _outputs.Count(other => Math.Abs(one - other ?? double.NaN) <= tolerance) > 1);
        Newtons = heard == 1 ? _outputs[0] ?? _outputs[1] : isSeconded ? Decide(tolerance) : null;

        // While the feeder stands, two cells that differ have no third to ask, and nothing depends on them.
        var isUndecided = Newtons is null && heard > 1 && _outputs[Cells] is not null;
        _undecided = isUndecided ? _undecided + 1 : Math.Max(0, _undecided - (Newtons is null ? 0 : 1));

        // A lone cell has no other to outvote it, but an open clutch cannot hold what it may show.
        var isTooHigh = heard == 1 && board is { ClutchClosed: false } && Newtons > 2 * MostWithOpenClutch;
        _loadedWhileOpen = isTooHigh ? (_loadedWhileOpen % Patience) + 1 : 0;
        var isShaken = byCurrent is not null || Math.Abs(odometer.MetresPerSecond) > TurningMetresPerSecond;
        for (var cell = 0; cell < Cells; cell++)
        {
            Judge(cell, isShaken);
        }

        _undecided %= Patience;
    }

    private static ChannelScreen Screen() => new(
        CableSpecification.LeastReadingNewtons,
        CableSpecification.LoadCellNewtons,
        maxChangePerSecond: 1500,
        ControllerLink.StaleAfter,
        noise: ToleranceNewtons);

    /// <summary>
    /// A channel of high weight can outvote two that agree, and would then wear their weights down for ever. So two
    /// that agree against it start afresh.
    /// </summary>
    private double? Decide(double tolerance)
    {
        var decision = _voter.Vote(_outputs, tolerance);
        if (decision is not { AgreedCount: 1 } lone)
        {
            return decision?.Value;
        }

        foreach (var channel in Enumerable.Range(0, _outputs.Length).Where(channel => !lone.Agreed(channel)))
        {
            _voter.Reset(channel);
        }

        return null;
    }

    private Component Cell(int cell) => new(Feeder, Part.Tension0 + cell);

    private double? Read(int cell, double? newtons, ControllerLink through)
    {
        if (ledger.Condition.Failed.Contains(Cell(cell)))
        {
            return null;
        }

        var output = _screens[cell].Check(newtons, through.HeardAt.Real, clock.Now.Real).Output;
        _rejected[cell] = Math.Max(0, _rejected[cell] + (output is null ? 1 : -1));
        return output;
    }

    private double? FromFeederCurrent()
    {
        if (ledger.Condition.Configuration[new Motor(Feeder, Load.Tool)] is not { InUse: true, Bridge: { } bridge }
            || chain.Board(Feeder) is not { ClutchClosed: true } board
            || board.Bridges[bridge.Index] is not { On: true } feeder
            || Math.Abs(feeder.EstimatedMetresPerSecond) < TurningMetresPerSecond)
        {
            return null;
        }

        // A motor's force for each ampere is its voltage for each metre a second.
        return (Math.Sign(feeder.EstimatedMetresPerSecond) * FeederFrictionNewtons)
            - (Chip.MotorMillivoltsPerMillimetrePerSecond * feeder.Amperes);
    }

    /// <summary>
    /// An open clutch holds nothing, so it seconds the lower cell if that shows no more than the drag.
    /// </summary>
    private double? FromOpenClutch(BoardReport? board)
    {
        double? lower = _outputs is [{ } one, { } other, _] ? Math.Min(one, other) : null;
        return board is { ClutchClosed: false } && lower <= MostWithOpenClutch ? lower : null;
    }

    /// <summary>With no decision, no cell can be trusted; and with no cell left, the planner stops the robot.</summary>
    private void Judge(int cell, bool isShaken)
    {
        if (_outputs[cell] is { } reading && isShaken)
        {
            _unchanged[cell] = (reading, reading == _unchanged[cell].Newtons ? _unchanged[cell].Votes + 1 : 0);
        }

        var evidence = _rejected[cell] >= Patience ? "it gives no reading that can be true"
            : _unchanged[cell].Votes >= FrozenAfter ? "its reading is frozen, with not even noise on it"
            : _voter.Weights[cell] < FailedBelowWeight ? "the other load cell and the feeder's current outvote it"
            : _loadedWhileOpen == Patience && _outputs[cell] is not null ? "it shows more than an open clutch can hold"
            : _undecided >= Patience && _outputs[cell] is not null ? Unseconded
            : null;
        if (evidence is not null)
        {
            (_rejected[cell], _unchanged[cell]) = (0, default);
            suspicions.Add(new Finding(Cell(cell), evidence) { IsProvisional = _undecided >= Patience });
        }
    }
}
