using System.Collections.ObjectModel;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sensing;

namespace SegmentRobot.Supervisor.Status;

/// <summary>
/// Finds the components that are stale or suspect. It is asked some thirty times a second for each robot, so it first
/// sees whether there can be any.
/// </summary>
internal sealed class HealthWatch(RobotDefinition robot, Ledger ledger, Chain chain, Glitches glitches, Senses senses)
{
    private readonly Component[] _components = [.. robot.Components];
    private Dictionary<Component, double> _weights = [];

    /// <summary>What held when all was last found well. A new glitch would be a new incident.</summary>
    private (Condition Condition, object Incidents, object Weights)? _well;

    /// <summary>Neither answer is changed afterwards.</summary>
    public (IReadOnlyDictionary<Component, string> Health, IReadOnlyDictionary<Component, double> Weights) Look()
    {
        if (HaveWeightsChanged())
        {
            _weights = senses.Weights.ToDictionary(each => each.Sensor, each => each.Weight);
        }

        if (_well is var (condition, incidents, weights) && ReferenceEquals(condition, ledger.Condition)
            && incidents == ledger.Incidents && weights == _weights && IsAllHeard())
        {
            return (ReadOnlyDictionary<Component, string>.Empty, _weights);
        }

        var health = Judge();
        _well = health.Count == 0 ? (ledger.Condition, ledger.Incidents, _weights) : null;
        return (health, _weights);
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

    private bool IsAllHeard()
    {
        for (var segment = 0; segment < robot.Segments.Length; segment++)
        {
            if (chain.MasterOf(segment) != segment || IsUnreadByAtmega(segment))
            {
                return false;
            }
        }

        return true;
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
                health[component] = "suspect";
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
