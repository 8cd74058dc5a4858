using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sensing;

namespace SegmentRobot.Supervisor.Status;

/// <summary>
/// Finds the components that are stale or suspect. It is asked some thirty times a second for each robot, so it first
/// sees whether its last answer still holds.
/// </summary>
internal sealed class HealthWatch(RobotDefinition robot, Ledger ledger, Chain chain, Glitches glitches, Senses senses)
{
    private const string Suspect = "suspect";

    private static readonly EqualityComparer<KeyValuePair<Component, string>> Alike =
        EqualityComparer<KeyValuePair<Component, string>>.Create((a, b) => a.Key == b.Key && a.Value == b.Value);

    private readonly Component[] _components = [.. robot.Components];
    private Dictionary<Component, double> _weights = [];

    /// <summary>The last answer, and what it followed from. A new glitch would be a new incident.</summary>
    private (Condition Condition, object Incidents, object Weights, UInt128 Silences)? _grounds;
    private Dictionary<Component, string> _health = [];

    /// <summary>Neither answer is changed afterwards, and each stays the same object while it is equal.</summary>
    public (IReadOnlyDictionary<Component, string> Health, IReadOnlyDictionary<Component, double> Weights) Look()
    {
        if (HaveWeightsChanged())
        {
            _weights = senses.Weights.ToDictionary(each => each.Sensor, each => each.Weight);
        }

        var silences = Silences();
        if (_grounds is not { } last || !ReferenceEquals(last.Condition, ledger.Condition)
            || (last.Incidents, last.Weights, last.Silences) != (ledger.Incidents, _weights, silences))
        {
            var health = Judge();
            _health = health.SequenceEqual(_health, Alike) ? _health : health;

            // A suspicion passes with time alone.
            _grounds = health.ContainsValue(Suspect) ? null : (ledger.Condition, ledger.Incidents, _weights, silences);
        }

        return (_health, _weights);
    }

    private bool HaveWeightsChanged()
    {
        foreach (var (sensor, weight) in senses.Weights)
        {
            if (!_weights.TryGetValue(sensor, out var known) || known != weight)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>All that <see cref="IsStale"/> reads beside the condition, in three bits for each segment.</summary>
    private UInt128 Silences()
    {
        UInt128 bits = 0;
        for (var segment = 0; segment < robot.Segments.Length; segment++)
        {
            var board = chain.Board(segment) is null ? 2u : IsUnreadByAtmega(segment) ? 1u : 0u;
            bits = (bits << 3) | board | (chain.Links[segment].IsFresh ? 0u : 4u);
        }

        return bits;
    }

    private Dictionary<Component, string> Judge()
    {
        Dictionary<Component, string> health = [];
        foreach (var component in _components)
        {
            if (ledger.Condition.Failed.Contains(component) ? IsPresumed(component) : IsStale(component))
            {
                health[component] = "stale";
            }
            else if (!ledger.Condition.Failed.Contains(component)
                && (glitches.Recent(component) > 0
                    || _weights.GetValueOrDefault(component, 1) < Senses.SuspectBelowWeight))
            {
                health[component] = Suspect;
            }
        }

        return health;
    }

    private bool IsPresumed(Component component) =>
        component.Part == Part.Pi
        && ledger.Incidents.FindLast(each => each.Component == robot.NameOf(component)) is { Presumed: true };

    /// <summary>A part is stale while whatever would report on it is silent.</summary>
    private bool IsStale(Component component) => component.Part switch
    {
        Part.Pi or Part.Uplink or Part.Direct or Part.Tension1 => !chain.Links[component.Segment].IsFresh,
        Part.Link => chain.MasterOf(component.Segment) != component.Segment || IsUnreadByAtmega(component.Segment),
        Part.Mcu or Part.Firmware or Part.Switch or Part.EncoderLeft or Part.EncoderRight
            or Part.Tension0 or Part.StandbyLink =>
            IsUnreadByAtmega(component.Segment),
        _ => chain.Board(component.Segment) is null,
    };

    private bool IsUnreadByAtmega(int segment) => chain.Board(segment)?.Routing is null;
}
