using SegmentRobot.Contracts.Points;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Injection;

/// <summary>A fault that is on, as far as the supervisor knows.</summary>
/// <param name="Holder">The controller that last reported it.</param>
internal sealed record Injected(Point Point, string Person, TimeSpan EndsAt, int Holder);

/// <summary>
/// Follows what the controllers say is on, and journals each start and end. Their word is the truth, so a supervisor
/// that has just started learns what an earlier one left behind.
/// </summary>
internal sealed class InjectionBook(RobotDefinition robot, Action<string> record)
{
    private const string Unknown = "unknown";
    private const string RanOut = "its time is up";

    /// <summary>How far a report can lag behind its point, or behind another controller's report.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromMilliseconds(300);

    private readonly Dictionary<Component, Injected> _on = [];
    private readonly Dictionary<Component, TimeSpan> _endedAt = [];

    public IReadOnlyDictionary<Component, Injected> On => _on;

    public void Begin(Component component, Injected fault, TimeSpan now)
    {
        var isRenewed = _on.GetValueOrDefault(component)?.Point == fault.Point;
        if (!isRenewed)
        {
            End(component, "another fault takes its place", now);
        }

        _on[component] = fault;
        var time = fault.Point.Home == PointHome.Once ? "" : $" for {(fault.EndsAt - now).TotalSeconds:0.##} s";
        record($"{fault.Person} {(isRenewed ? "renews" : "injects")} {Name(component)}{time}.");
    }

    public void End(Component component, string why, TimeSpan now)
    {
        if (_on.ContainsKey(component))
        {
            record($"The injection of {Name(component)} has ended: {why}.");
            _on.Remove(component);
            _endedAt[component] = now;
        }
    }

    public void Hear(int controller, PointsReport report, TimeSpan now)
    {
        var listed = new Dictionary<Component, Injected>();
        foreach (var active in report.Active)
        {
            // A controller speaks only for itself and for a segment that it guards.
            if (robot.FindSegment(active.Segment) is { } segment
                && (segment == controller || robot.Segments[segment].Guardian == controller)
                && PointCatalogue.FindPart(active.Part) is { } part
                && PointCatalogue.Find(part, active.Fault) is { } point)
            {
                listed[new(segment, part)] =
                    new Injected(point, Unknown, now + TimeSpan.FromSeconds(active.SecondsLeft), controller);
            }
        }

        foreach (var (component, fault) in _on.Where(each => !listed.ContainsKey(each.Key)).ToList())
        {
            if (WhyGone(component, fault, controller, report, now) is { } why)
            {
                End(component, why, now);
            }
        }

        foreach (var (component, fault) in listed)
        {
            Follow(component, fault, now);
        }
    }

    /// <summary>A point that is out of reach still counts its time.</summary>
    public void Tick(TimeSpan now)
    {
        foreach (var (component, _) in _on.Where(each => now > each.Value.EndsAt + Slack).ToList())
        {
            End(component, RanOut, now);
        }
    }

    private void Follow(Component component, Injected reported, TimeSpan now)
    {
        // The ATmega knows dead and open, or dead and stuck, by one name, so the name that the person gave is kept.
        if (_on.TryGetValue(component, out var known))
        {
            _on[component] = known with { EndsAt = reported.EndsAt, Holder = reported.Holder };
        }
        else if (!_endedAt.TryGetValue(component, out var endedAt) || now - endedAt > Slack)
        {
            _on[component] = reported;
            record($"{Name(component)} is found injected, with {(reported.EndsAt - now).TotalSeconds:0} s left.");
        }
    }

    /// <summary>Null if this controller cannot know of the point.</summary>
    private string? WhyGone(Component component, Injected fault, int controller, PointsReport report, TimeSpan now)
    {
        var board = report.Boards.FirstOrDefault(each => each.Segment == robot.Segments[component.Segment].Name);
        var isInChip = fault.Point.Home is PointHome.Chip or PointHome.Driver;
        var isPulled = isInChip
            ? board is { Jumper: false } || (!report.Jumper && controller == component.Segment)
            : !report.Jumper && controller == fault.Holder;
        var wouldKnow = isInChip
            ? board is not null && (!board.Direct || controller == fault.Holder)
            : controller == fault.Holder;
        return isPulled ? "the bench jumper was pulled"
            : !wouldKnow ? null
            : now >= fault.EndsAt - Slack ? RanOut
            : fault.Point.Home == PointHome.Once ? "the ATmega runs again"
            : isInChip ? "the ATmega was reset"
            : "the controller has restarted";
    }

    private string Name(Component component) => $"{robot.NameOf(component)} {_on[component].Point.Fault}";
}
