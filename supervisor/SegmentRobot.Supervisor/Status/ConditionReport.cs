using System.Runtime.CompilerServices;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Classes;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Status;

/// <summary>The part of a robot's status that follows from its condition alone, live or in a what-if.</summary>
internal static class ConditionReport
{
    // It takes a plan for each component, and holds until the next incident.
    private static readonly ConditionalWeakTable<Condition, Report> Reports = [];

    private static readonly ByDesign<Prospects> Planned = new();

    public static RobotStatus Of(RobotDefinition robot, Condition condition) => Kept(robot, condition).Whole.Clone();

    public static RobotStatus WithoutComponents(RobotDefinition robot, Condition condition) =>
        Kept(robot, condition).Brief.Clone();

    /// <summary>Applies failures to a healthy robot, in order, with no robot there.</summary>
    public static PlanReply WhatIf(RobotDefinition robot, IEnumerable<Component> failures)
    {
        var outcome = Degradation.Classes.WhatIf.Apply(robot, failures);
        var reply = new PlanReply { Robot = Compute(robot, new Condition(outcome.Failed, outcome.Configuration)) };
        foreach (var (component, assessment) in outcome.Incidents)
        {
            var incident = new Incident
            {
                Id = (uint)reply.Incidents.Count + 1,
                Robot = robot.Name,
                Component = robot.NameOf(component),
                Kind = IncidentText.KindOf(component.Part),
            };
            incident.SetOutcome(robot, assessment);
            reply.Incidents.Add(incident);
        }

        return reply;
    }

    private static Report Kept(RobotDefinition robot, Condition condition) => Reports.GetOrAdd(
        condition,
        static (condition, robot) =>
        {
            var whole = Compute(robot, condition);
            var brief = whole.Clone();
            brief.Components.Clear();
            return new Report(whole, brief);
        },
        robot);

    private static RobotStatus Compute(RobotDefinition robot, Condition condition)
    {
        var quality = Quality.Of(robot, condition.Configuration);
        var (outlook, potential) = Planned.Find(robot, condition) ?? Planned.Keep(robot, condition, new(
            Outlook.Of(robot, condition.Failed, condition.Configuration), Reconfigurability.Potential(robot)));
        return new RobotStatus
        {
            Name = robot.Name,
            Level = (uint)quality.Level,
            MaxLevel = (uint)robot.MaxLevel,
            Pull = quality.Pull,
            Speed = quality.Speed,
            State = quality.Level == robot.MaxLevel ? "latched" : "idle",
            Metrics = new Metrics
            {
                Potential = SharesOf(potential),
                Realised = SharesOf(outlook.Realised),
            },
            Segments = { condition.Describe(robot).Select((segment, index) => WithMaster(robot, segment, index)) },
            Components =
            {
                robot.Components.Select(component => new ComponentStatus
                {
                    Id = robot.NameOf(component),
                    Health = condition.Failed.Contains(component) ? "failed" : "healthy",
                    IfFails = new Forecast
                    {
                        Class = outlook.IfFails[component].Class.ToString(),
                        Procedure = outlook.IfFails[component].Procedure.Name(),
                    },
                }),
            },
        };
    }

    private static SegmentStatus WithMaster(RobotDefinition robot, SegmentStatus segment, int index)
    {
        segment.Master = segment.Control switch
        {
            "adopted" => robot.Segments[robot.Segments[index].Guardian!.Value].Name,
            "none" => "",
            _ => segment.Name,
        };
        return segment;
    }

    private static Shares SharesOf(Reconfigurability shares) =>
        new() { B1 = shares.B1, B2 = shares.B2, C1 = shares.C1, C2 = shares.C2, Total = shares.Total };

    private sealed record Report(RobotStatus Whole, RobotStatus Brief);

    private sealed record Prospects(Outlook Outlook, Reconfigurability Potential);
}
