using System.Diagnostics.Metrics;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Status;
using static SegmentRobot.Supervisor.Monitoring.Instruments;

namespace SegmentRobot.Supervisor.Monitoring;

/// <summary>
/// The state of each robot that is hosted here. Nothing is measured between scrapes. A scrape holds each robot once,
/// for a snapshot, and works everything else out from that.
/// </summary>
internal sealed class RobotGauges
{
    private static readonly string[] Healths = ["healthy", "suspect", "stale", "failed"];

    private readonly Meter _meter;
    private readonly Fleet _fleet;
    private volatile Reading[]? _readings;

    public RobotGauges(Exposition exposition, Fleet fleet)
    {
        (_meter, _fleet) = (exposition.Meter, fleet);
        exposition.Scraped += () => _readings = null;
        _meter.CreateObservableGauge(
            "segbot.robot.hosted",
            () => fleet.Names().Select(
                name => new Measurement<double>(Flag(fleet.Find(name) is not null), Label("robot", name))),
            unit: null,
            "1 if this supervisor has the robot. Its other metrics come only from the one that has it.");
        DeclareQuality();
        DeclareState();
        DeclareSegments();
    }

    private Reading[] Readings => _readings ??= [.. _fleet.Robots.Select(Read)];

    private static Reading Read(RobotHost host)
    {
        var (snapshot, isStopped, isHalted, isUnrecorded) = host.Look(session => (
            session.Snapshot(),
            session.Ledger.IsEmergencyStopped,
            session.Ledger.IsHalted,
            session.Latches.JournalProblem is not null));
        return new Reading(
            snapshot,
            host.Describe(snapshot),
            [("emergency_stop", Flag(isStopped)), ("procedure_f", Flag(isHalted)), ("journal", Flag(isUnrecorded))]);
    }

    private static (string, double)[] ByClass(Shares shares) =>
        [("B1", shares.B1), ("B2", shares.B2), ("C1", shares.C1), ("C2", shares.C2)];

    private void DeclareQuality()
    {
        Gauge("level", "The level of degradation: 0 is full quality.", status => status.Level);
        Gauge("max_level", "The level at which the robot cannot work.", status => status.MaxLevel);
        Gauge("pull.ratio", "The share of its full pull that it has.", status => status.Pull);
        Gauge("speed.ratio", "The share of its full speed that it has.", status => status.Speed);
        Gauge(
            "availability.ratio", "The share of its service time in which no incident held it.",
            status => status.Metrics.Time.Availability);
        Gauges(
            "reconfigurability.potential.ratio", "class", "The share of its components in a class when it is healthy.",
            reading => ByClass(reading.Status.Metrics.Potential));
        Gauges(
            "reconfigurability.realised.ratio", "class", "The part of the potential that it can still make good.",
            reading => ByClass(reading.Status.Metrics.Realised));
        Gauges("components", "health", "Its components, by health.", reading =>
            Healths.Select(health => (health, (double)reading.Status.Components.Count(each => each.Health == health))));
        Gauge(
            "single_points", "Components whose failure would stop it.",
            status => status.Prognosis is { State: not "pending" } known ? known.SinglePoints.Count : null);
    }

    private void DeclareState()
    {
        Gauge("ready", "1 if every segment that it needs is heard and routed.", status => Flag(status.Ready));
        Gauge("leased", "1 while someone holds its lease.", status => Flag(status.Job is not null));
        Gauge("moving", "1 while it is told to move.", status => Flag(status.Moving));
        Gauges("latched", "cause", "1 while this cause holds it until a person resumes.", each => each.Latches);
        Gauge("position.meters", "How far it is into the duct.", status => status.PositionMetres);
        Gauge("cable_laid.meters", "The cable that it has laid in all its jobs.", status => status.MetresLaid);
        Gauge(
            "tension.newtons", "The cable's tension. Absent while no load cell is read.",
            status => status.HasTensionNewtons ? status.TensionNewtons : null);
        Gauge("link_up", "1 while any of its segments is heard.", status => Flag(status.Link.Quality != "down"));
        Gauge("link_loss.ratio", "The share of messages lost on its worst link.", status => status.Link.Loss);
        Gauge(
            "unacknowledged_alarms", "Its alarms that wait for a person.",
            status => status.Alarms?.Unacknowledged);
    }

    private void DeclareSegments() => _meter.CreateObservableCounter(
        "segbot.segment.loop_overruns",
        () =>
            from reading in Readings
            from segment in reading.Snapshot.Robot.Segments.Zip(reading.Snapshot.Controllers)
            where segment.Second is { HasLoopOverruns: true }
            select new Measurement<long>(
                segment.Second.LoopOverruns, Label("robot", reading.Status.Name), Label("segment", segment.First.Name)),
        unit: null,
        "Ticks of a controller's loop that began over a period late, since it started. Absent while it is silent.");

    private void Gauge(string name, string help, Func<RobotStatus, double?> read) =>
        _meter.CreateObservableGauge(
            $"segbot.robot.{name}",
            () =>
                from reading in Readings
                let value = read(reading.Status)
                where value is not null
                select new Measurement<double>(value.Value, Label("robot", reading.Status.Name)),
            unit: null,
            help);

    private void Gauges(
        string name, string label, string help,
        Func<Reading, IEnumerable<(string Label, double Value)>> read) =>
        _meter.CreateObservableGauge(
            $"segbot.robot.{name}",
            () =>
                from reading in Readings
                from each in read(reading)
                select new Measurement<double>(
                    each.Value, Label("robot", reading.Status.Name), Label(label, each.Label)),
            unit: null,
            help);

    private sealed record Reading(Snapshot Snapshot, RobotStatus Status, (string, double)[] Latches);
}
