using System.Runtime.CompilerServices;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Status;

/// <summary>
/// A robot at one moment. Taking one is cheap; the costly <see cref="Describe"/> runs off the control path.
/// </summary>
/// <param name="Health">For the components whose health does not follow from the condition alone.</param>
/// <param name="Controllers">By segment: the latest from its Pi, or null while that is silent.</param>
/// <param name="Boards">By segment: the latest from its board through its master, or null while there is none.</param>
/// <param name="Live">The fields of the status that change from moment to moment.</param>
internal sealed record Snapshot(
    RobotDefinition Robot,
    Condition Condition,
    IReadOnlyList<Incident> Incidents,
    IReadOnlyDictionary<Component, string> Health,
    IReadOnlyDictionary<Component, double> Weights,
    IReadOnlyList<Telemetry?> Controllers,
    IReadOnlyList<BoardReport?> Boards,
    double ServiceSeconds,
    RobotStatus Live)
{
    private static readonly ConditionalWeakTable<RobotDefinition, Component[]> ComponentsOf = [];

    /// <summary>
    /// Leaves the components out of the description. They are most of its cost, and but for their weights they follow
    /// from the condition and the health.
    /// </summary>
    public bool IsBrief { get; init; }

    /// <summary>In the order of the components that have one.</summary>
    public IEnumerable<double> WeightsInOrder => Components.Where(Weights.ContainsKey).Select(each => Weights[each]);

    private Component[] Components => ComponentsOf.GetValue(Robot, static robot => [.. robot.Components]);

    public RobotStatus Describe()
    {
        var status =
            IsBrief ? ConditionReport.WithoutComponents(Robot, Condition) : ConditionReport.Of(Robot, Condition);
        status.MergeFrom(Live);
        status.Metrics.Time = Timings.Of(Incidents, TimeSpan.FromSeconds(ServiceSeconds));
        var components = Components;
        for (var index = 0; index < status.Components.Count; index++)
        {
            var (component, entry) = (components[index], status.Components[index]);
            entry.Health = Health.GetValueOrDefault(component, entry.Health);
            if (Weights.TryGetValue(component, out var weight))
            {
                entry.Weight = weight;
            }
        }

        foreach (var (segment, telemetry, board) in status.Segments.Zip(Controllers, Boards))
        {
            (segment.Pi, segment.Firmware) = (telemetry?.Pi, board?.Firmware);
        }

        return status;
    }
}
