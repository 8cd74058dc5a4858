using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.Alarms;

/// <summary>What the rules need to know besides the snapshot.</summary>
internal sealed record Circumstances(
    bool IsEmergencyStopped = false,
    bool IsHalted = false,
    string? JournalProblem = null,
    string? HistoryProblem = null);

/// <summary>Says what is abnormal about one robot, look after look. Every alarm is defined here.</summary>
internal sealed class AlarmRules(RobotDefinition robot)
{
    /// <summary>Longer than the controllers take to reconnect after an outage.</summary>
    public static readonly TimeSpan Delay = TimeSpan.FromSeconds(3);

    /// <summary>A Raspberry Pi slows itself down from here on.</summary>
    private const double HotCelsius = 80;

    private const string LinkPoor = "link-poor";

    private static readonly string[] AboutSegments = ["undervoltage:", "hot:"];

    private uint? _lastIncident;
    private (Basis Basis, Survey Survey)? _last;

    public Survey Look(Snapshot snapshot, Circumstances circumstances)
    {
        // A swarm is looked at thousands of times a second, and mostly nothing has changed.
        Basis? basis = IsEveryPiWell(snapshot) && snapshot.Health.Count == 0
            ? new(circumstances, snapshot.Live.Link.Quality, snapshot.Condition, snapshot.Incidents, _lastIncident)
            : null;
        if (_last is { } last && last.Basis == basis)
        {
            return last.Survey;
        }

        var survey = Survey(snapshot, circumstances);
        _last = basis is null ? null : (basis.Value, survey);
        return survey;
    }

    private static bool IsEveryPiWell(Snapshot snapshot) => snapshot.Controllers.All(
        each => each is { Pi: null or { Undervoltage: false, CpuCelsius: < HotCelsius } });

    private Survey Survey(Snapshot snapshot, Circumstances circumstances)
    {
        var isDown = snapshot.Live.Link.Quality == "down";
        List<Cause> causes = [.. OfStops(circumstances), .. OfLink(snapshot.Live.Link), .. OfComponents(snapshot)];
        HashSet<string> hidden = isDown ? [LinkPoor] : [];
        foreach (var (index, segment) in robot.Segments.Index())
        {
            if (snapshot.Controllers[index] is { } telemetry)
            {
                causes.AddRange(OfPi(segment.Name, telemetry.Pi));
            }
            else if (IsExpected(snapshot, index))
            {
                hidden.UnionWith(AboutSegments.Select(kind => kind + segment.Name));
                hidden.UnionWith(isDown ? [Silent(segment.Name).Id] : []);
                causes.AddRange(isDown ? [] : [Silent(segment.Name)]);
            }
        }

        return new Survey(causes, hidden.Contains);
    }

    /// <summary>A Pi or an uplink that is known to have failed has its own alarm, and silence is no news.</summary>
    private static bool IsExpected(Snapshot snapshot, int segment) =>
        snapshot.Health.ContainsKey(new(segment, Part.Pi)) && !snapshot.Condition.Failed.Contains(segment, Part.Uplink);

    private static IEnumerable<Cause> OfStops(Circumstances now) => new Cause?[]
    {
        now.IsHalted
            ? new("procedure-f", Severity.High, "Procedure F has stopped the robot and opened the clutch.",
                "Retrieve the robot, record the repair, and resume.")
            : null,
        now.JournalProblem is { } journal
            ? new("journal", Severity.High, $"The journal cannot be written ({journal}).",
                "Make room on its disk, or see to its database, then resume.")
            : null,
        now.IsEmergencyStopped
            ? new("emergency-stop", Severity.Medium, "An emergency stop is latched.", "Resume once it is safe.")
            : null,
        now.HistoryProblem is { } history
            ? new("history", Severity.Low, $"History is not being stored ({history}).", "Make room on its disk.")
            { Delay = Delay }
            : null,
    }.OfType<Cause>();

    private static Cause[] OfLink(LinkStatus link) => link.Quality switch
    {
        "down" =>
        [
            new("link-down", Severity.High, "No segment is heard.", "Check the power, the tether and the broker.")
            { Delay = Delay },
        ],
        "poor" =>
        [
            new(LinkPoor, Severity.Medium, "The link loses or delays messages.", "Check the tether and its connectors.")
            { Delay = Delay },
        ],
        _ => [],
    };

    private static Cause Silent(string segment) =>
        new($"silent:{segment}", Severity.Medium, $"The Pi of {segment} is silent.", "Check its power and its uplink.")
        { Delay = Delay };

    private static IEnumerable<Cause> OfPi(string segment, PiReport? pi) => new Cause?[]
    {
        pi is { Undervoltage: true }
            ? new($"undervoltage:{segment}", Severity.Medium, $"The Pi of {segment} has undervoltage, and may crash.",
                "Check its 5 V supply.")
            { Delay = Delay }
            : null,
        pi is { CpuCelsius: >= HotCelsius }
            ? new($"hot:{segment}", Severity.Low, $"The Pi of {segment} is at {HotCelsius} °C or more.",
                "Pause the job, and let it cool.")
            { Delay = Delay }
            : null,
    }.OfType<Cause>();

    private static Cause Failed(string component, Incident? incident) => new(
        $"failed:{component}",
        incident?.Procedure switch { "F" => Severity.High, "D" or "none" => Severity.Low, _ => Severity.Medium },
        $"{component} has failed. {incident?.Reason}".TrimEnd(),
        "Mend it, and record the repair.")
    {
        Component = component,
        Incident = incident?.Id ?? 0,
    };

    private List<Cause> OfComponents(Snapshot snapshot)
    {
        // A failure that was cured between two looks, as by a reflash, still has to be brought to a person's notice.
        var newest = snapshot.Incidents is [.., var last] ? last.Id : 0;
        var seen = _lastIncident ?? newest;
        _lastIncident = Math.Max(seen, newest);
        var fresh = snapshot.Incidents.Reverse().TakeWhile(each => each.Id > seen).Where(each => !each.Glitch);
        return
        [
            .. snapshot.Condition.Failed.Where(component => !snapshot.Health.ContainsKey(component))
                .Select(robot.NameOf)
                .Union(fresh.Select(incident => incident.Component))
                .Select(name =>
                    Failed(name, snapshot.Incidents.LastOrDefault(each => each.Component == name && !each.Glitch))),
            .. from entry in snapshot.Health
               where entry.Value == "suspect"
               let name = robot.NameOf(entry.Key)
               select new Cause(
                   $"suspect:{name}", Severity.Low, $"{name} has had a glitch or is outvoted, and stays in use.",
                   "Check it when the robot is out.")
               { Component = name, Delay = Delay },
        ];
    }

    /// <summary>All that a survey follows from, while every Pi is well and nothing is stale or suspect.</summary>
    private readonly record struct Basis(
        Circumstances Circumstances, string Link, Condition Condition, object Incidents, uint? LastIncident);
}
