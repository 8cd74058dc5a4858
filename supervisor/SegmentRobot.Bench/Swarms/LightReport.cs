using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Commands;

namespace SegmentRobot.Bench.Swarms;

/// <summary>The telemetry of a light segment, with every field that a real controller sends.</summary>
internal sealed class LightReport(RobotDefinition robot, int segment, LightBoard board)
{
    private readonly Telemetry _report = new()
    {
        Boards = { board.Report(0) },
        Pi = new PiReport { Undervoltage = false },
        DirectAnswers = true,
        HearsStandby =
        {
            robot.Segments.Where(each => each.Guardian == segment).ToDictionary(each => each.Name, _ => true),
        },
        LoopOverruns = 0,
    };

    private TimeSpan _measuredAt;

    public bool ReadsLoadCell { get; set; }

    /// <summary>The same message each time, brought up to date but for its stamp.</summary>
    public Telemetry Measure(SupervisorLease lease, TimeSpan now)
    {
        board.Report((now - _measuredAt).TotalSeconds);
        _measuredAt = now;
        (_report.Epoch, _report.Supervised) = (lease.Epoch, lease.IsLive(now));
        (_report.RefusedCommands, _report.RoundTripSeconds) = (lease.Refused, lease.RoundTripSeconds ?? 0);
        (_report.LoopJitterSeconds, _report.Pi.CpuCelsius) = (board.Noisy(0.001, 0.001, 4), board.Noisy(52, 1));
        (_report.Pi.PitchDegrees, _report.Pi.RollDegrees) = (board.Noisy(0, 2, 1), board.Noisy(0, 2, 1));
        if (ReadsLoadCell)
        {
            _report.TensionNewtons = board.Newtons;
        }

        return _report;
    }
}
