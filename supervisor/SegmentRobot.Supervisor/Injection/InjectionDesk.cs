using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Injection;

/// <summary>The one way to inject faults, for gRPC and the dashboard, on simulated and real robots alike.</summary>
/// <remarks>Bad input is an <see cref="InputException"/>, and a refusal a <see cref="RefusalException"/>.</remarks>
internal sealed class InjectionDesk(FleetSource source, IFaultTarget target, SupervisorOptions options)
{
    public FaultsReply List(string robot) => target.List(source.Fleet.One(robot).Robot);

    public async Task<Receipt> InjectAsync(InjectRequest request)
    {
        var robot = source.Fleet.One(request.Robot).Robot;
        var listing = target.List(robot);
        var order = request.Clone();
        order.Component = request.Component is "cable" or "duct"
            ? request.Component
            : robot.NameOf(robot.ParseComponent(request.Component));
        order.Person = People.NameOf(request.Person);
        if (order.HasSeconds && !(order.Seconds >= listing.LeastSeconds && order.Seconds <= listing.MostSeconds))
        {
            throw new InputException(
                $"A fault cannot be injected for {order.Seconds:G6} s. " +
                $"Give a time from {listing.LeastSeconds} to {listing.MostSeconds} s.");
        }

        if (listing.Choose(order.Component, order.Fault).Obstacle is { Length: > 0 } obstacle)
        {
            throw new RefusalException($"{order.Component} {order.Fault} cannot be made now: {obstacle}.");
        }

        var done = await target.InjectAsync(robot, order);
        await RecordAsync(listing, $"{order.Person} injects {order.Component} {order.Fault}.");
        return new Receipt { Text = done };
    }

    /// <summary>One fault that cannot be cleared does not keep the others on.</summary>
    public async Task<Receipt> ClearAsync(ClearRequest request)
    {
        var robot = source.Fleet.One(request.Robot).Robot;
        var only = request.Component.Length == 0 ? null : robot.NameOf(robot.ParseComponent(request.Component));
        var (listing, person) = (target.List(robot), People.NameOf(request.Person));
        var active = listing.Components
            .Where(each => each.Active.Length > 0 && each.Component == (only ?? each.Component))
            .ToList();
        await Task.WhenAll(active.Select(async each =>
        {
            await target.ClearAsync(robot, robot.ParseComponent(each.Component), person);
            await RecordAsync(listing, $"{person} clears {each.Component} {each.Active}.");
        }));
        return new Receipt
        {
            Text = active.Count == 0
                ? $"{only ?? robot.Name} has no injected fault."
                : $"Cleared: {string.Join(", ", active.Select(each => $"{each.Component} {each.Active}"))}. " +
                    "What has been found failed stays out of service until it is repaired.",
        };
    }

    /// <summary>
    /// Real segments' faults are journalled as they are confirmed. A simulation's are only at a site, where every
    /// command has a name to it. Diagnosis reads neither.
    /// </summary>
    private Task RecordAsync(FaultsReply listing, string text) => listing.Simulated && options.Site is not null
        ? source.Fleet.One(listing.Robot).RecordAsync(EventKind.Injection, text)
        : Task.CompletedTask;
}
