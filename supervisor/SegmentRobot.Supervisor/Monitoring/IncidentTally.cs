using System.Diagnostics.Metrics;
using SegmentRobot.Contracts.V1;
using static SegmentRobot.Supervisor.Monitoring.Instruments;

namespace SegmentRobot.Supervisor.Monitoring;

/// <summary>
/// Counts each incident once, when it is over and blames a component. Until then its class may change, and a counter
/// can take nothing back.
/// </summary>
internal sealed class IncidentTally(Meter meter)
{
    private static readonly double[] Buckets = [0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 30];

    private readonly Lock _gate = new();
    private readonly HashSet<(string Robot, uint Id)> _open = [];

    private readonly Counter<long> _incidents = meter.CreateCounter<long>(
        "segbot.incidents", unit: null, "Incidents that have been dealt with, by defect class and procedure.");

    private readonly Histogram<double> _detection = meter.Timer(
        "segbot.incident.detection", "From an incident's first symptom until it was detected.", Buckets);

    private readonly Histogram<double> _recovery = meter.Timer(
        "segbot.incident.recovery", "From an incident's first symptom until the robot had recovered.", Buckets);

    /// <summary>Each class with each procedure that it can end in. B2 ends in F if reconfiguration fails.</summary>
    public static IReadOnlyList<(string Class, string Procedure)> Outcomes { get; } =
    [
        ("A", "none"), ("B1", "D"), ("B2", "E1"), ("B2", "E2"), ("B2", "E3"), ("B2", "F"),
        ("C1", "D"), ("C2", "E1"), ("C2", "E2"), ("C2", "E3"), ("C3", "F"),
    ];

    /// <summary>Starts a robot's series at 0: Prometheus sees no increase in one that is born at 1.</summary>
    /// <param name="known">Its incidents so far. Those that are over have been counted by whoever had it then.</param>
    public void Welcome(string robot, IEnumerable<Incident> known)
    {
        foreach (var (defectClass, procedure) in Outcomes)
        {
            Count(0, robot, defectClass, procedure);
        }

        lock (_gate)
        {
            _open.RemoveWhere(each => each.Robot == robot);
            _open.UnionWith(known.Where(IsOpen).Select(incident => (robot, incident.Id)));
        }
    }

    /// <summary>Takes each state of an incident, in the journal's order.</summary>
    public void Take(Incident incident)
    {
        lock (_gate)
        {
            if (IsOpen(incident))
            {
                _open.Add((incident.Robot, incident.Id));
            }
            else if (_open.Remove((incident.Robot, incident.Id)) && !incident.Presumed)
            {
                Close(incident);
            }
        }
    }

    private static bool IsOpen(Incident incident) =>
        incident is { State: "recovering" } or { Presumed: true, State: not "withdrawn" };

    private void Close(Incident incident)
    {
        var moments = incident.Moments;
        Count(1, incident.Robot, incident.Class, incident.Procedure);
        _detection.Record(moments.Detected - moments.FirstSymptom);
        if (moments.HasRecoveryEnded)
        {
            _recovery.Record(moments.RecoveryEnded - moments.FirstSymptom, Label("procedure", incident.Procedure));
        }
    }

    private void Count(long more, string robot, string defectClass, string procedure) =>
        _incidents.Add(more, Label("robot", robot), Label("class", defectClass), Label("procedure", procedure));
}
