using System.Diagnostics.Metrics;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.History;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Records;
using static SegmentRobot.Supervisor.Monitoring.Instruments;

namespace SegmentRobot.Supervisor.Monitoring;

/// <summary>
/// Connects the fleet to its metrics. The control path pays only for putting a time into a histogram's bucket; all
/// else is read when Prometheus asks.
/// </summary>
internal sealed class Metering(
    Exposition exposition, Drops drops, Listeners listeners, HistoryRecorder recorder, HistoryFolder history)
    : ICompanion
{
    /// <summary>Close around the 20 ms of a tick, and up to the leases of 100, 300 and 500 ms.</summary>
    private static readonly double[] LoopBuckets = [0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.3, 0.5, 1];

    private readonly Meter _meter = exposition.Meter;
    private readonly IncidentTally _incidents = new(exposition.Meter);
    private readonly long[] _events = new long[Enum.GetValues<EventKind>().Length];

    private readonly Histogram<double> _jitter = exposition.Meter.Timer(
        "segbot.controller.loop_jitter", "How late a controller's worst tick was, in each report.", LoopBuckets);

    private readonly Histogram<double> _writes = exposition.Meter.Timer(
        "segbot.journal.write_duration", "How long a synced write to the journal took.", LoopBuckets);

    private long _failedWrites;

    public void Welcome(RobotHost host)
    {
        _incidents.Welcome(host.Robot.Name, host.Look(session => session.Ledger.Incidents));
        host.Heard += Hear;
    }

    public Task RunAsync(Fleet fleet, CancellationToken stopping)
    {
        var lateness = _meter.Timer(
            "segbot.tick.lateness", "How long after it was due a round of the supervisor's tick began.", LoopBuckets);
        var duration = _meter.Timer("segbot.tick.duration", "How long a round took, for all robots.", LoopBuckets);
        fleet.Pump.Ticked += (late, took) =>
        {
            lateness.Record(Math.Max(0, late.TotalSeconds));
            duration.Record(took.TotalSeconds);
        };
        fleet.Writer.Written += Written;
        _ = new RobotGauges(exposition, fleet);
        DeclareMessages(fleet);
        DeclareStorage(fleet);
        DeclareProcess();
        return Task.CompletedTask;
    }

    private void Hear(RobotHost host, int controller, Telemetry telemetry)
    {
        // One wild value would spoil the histogram's sum for good.
        if (telemetry is { HasLoopJitterSeconds: true, LoopJitterSeconds: >= 0 and < 3600 })
        {
            _jitter.Record(telemetry.LoopJitterSeconds);
        }
    }

    private void Written(IReadOnlyList<JournalBatch> batches, TimeSpan took, bool isWritten)
    {
        if (!isWritten)
        {
            Interlocked.Increment(ref _failedWrites);
            return;
        }

        _writes.Record(took.TotalSeconds);
        foreach (var entry in batches.Where(batch => batch.Tenure?.IsRevoked != true).SelectMany(each => each.Events))
        {
            if (Enum.TryParse<EventKind>(entry.Kind, ignoreCase: true, out var kind))
            {
                Interlocked.Increment(ref _events[(int)kind]);
            }

            if (entry.Incident is { } incident)
            {
                _incidents.Take(incident);
            }
        }
    }

    private void DeclareMessages(Fleet fleet)
    {
        _meter.CreateObservableGauge(
            "segbot.broker.connected", () => Flag(fleet.IsConnected), null, "1 while the supervisor has its broker.");
        _meter.CreateObservableCounter(
            "segbot.messages.received", () => drops.Received, null, "Segments' messages that reached their robots.");
        _meter.CountEach<Drop>(
            "segbot.messages.dropped", "cause", "Messages that were dropped or shed, by cause.", each => drops[each]);
        _meter.CountEach<Refusal>(
            "segbot.broker.refusals", "cause", "What the embedded broker refused.", listeners.Refusals.CountOf);
    }

    private void DeclareStorage(Fleet fleet)
    {
        _meter.CountEach<EventKind>(
            "segbot.journal.events", "kind", "Events written.", kind => Interlocked.Read(ref _events[(int)kind]));
        _meter.CreateObservableCounter(
            "segbot.journal.write_failures", () => Interlocked.Read(ref _failedWrites), null, "Writes that failed.");
        _meter.CreateObservableGauge(
            "segbot.journal.reachable", () => Flag(fleet.Keeper.Problem is null), null, "0 while PostgreSQL is away.");
        _meter.CreateObservableGauge(
            "segbot.history.recording", () => Flag(recorder.Problem is null), null, "1 while telemetry is stored.");
        _meter.CreateObservableGauge("segbot.history.size", () => history.Bytes, "By", "The files of history.");
        _meter.CreateObservableGauge("segbot.disk.free", history.FreeBytes, "By", "Room on the data folder's disk.");
    }

    /// <summary>Under the names that Prometheus's own client libraries give them.</summary>
    private void DeclareProcess()
    {
        var version = Label("version", typeof(Metering).Assembly.GetName().Version!.ToString(3));
        _meter.CreateObservableGauge("segbot.build.info", () => new Measurement<int>(1, version), null, "Always 1.");
        _meter.CreateObservableCounter(
            "process.cpu", () => Environment.CpuUsage.TotalTime.TotalSeconds, Seconds, "Processor time used.");
        _meter.CreateObservableGauge("process.resident_memory", () => Environment.WorkingSet, "By", "Memory in use.");
    }
}
