using SegmentRobot.Bench.RealTime;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Dashboard.Hosting;
using SegmentRobot.Plant.Chips;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Injection;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Dashboard.Tests.Harness;

/// <summary>What <c>segbot demo --idle</c> runs: the reference robot, simulated in real time.</summary>
internal sealed class LiveStation(LiveRig rig, ScratchFolder data) : Station(rig.Supervisor), IAsyncDisposable
{
    public RobotHost Host => Fleet.Robots[0];

    public RobotStatus Status => Host.Status();

    public static Task<LiveStation> StartAsync() => StartAsync(hasSite: false);

    /// <param name="hasSite">With TLS and tokens, as <c>--site</c> gives.</param>
    public static async Task<LiveStation> StartAsync(bool hasSite)
    {
        var (data, robot) = (new ScratchFolder(), RobotFile.Load(Repository.RobotFile(3)));
        var site = hasSite ? SiteWriter.Create(data.PathOf("site"), robot) : null;
        var options = Options(data, robot) with { Site = site };
        return new(
            await LiveRig.StartAsync(options, seed: 1, ChipKind.Twin, Log, DashboardSite.Add, DashboardSite.Map), data);
    }

    /// <param name="page">Such as "drive". Empty for the robot view.</param>
    public Uri Page(string page = "") => Address($"robots/{Host.Robot.Name}/{page}");

    /// <summary>A repair moves no relay that it need not, so earlier tests decide this.</summary>
    public string BridgeOf(string motor) =>
        Status.Segments.SelectMany(segment => segment.Motors).Single(each => each.Id == motor).Bridge;

    public Task InjectAsync(string component) =>
        Service<InjectionDesk>().InjectAsync(new() { Component = component, Fault = "dead" });

    public Task UntilAsync(Func<RobotStatus, bool> isSo, string what) =>
        Wait.UntilAsync(() => isSo(Status), () => $"{what}. The robot is {Status}");

    public async Task RestoreAsync()
    {
        Host.Step(session =>
        {
            session.Helm.End(Ending.Stopped, "the next test begins");
            return true;
        });
        Service<Dashboard.Driving.Jobs>().Drop(Host.Robot.Name);
        await Service<InjectionDesk>().ClearAsync(new());
        foreach (var failed in Status.Components.Where(each => each.Health == "failed"))
        {
            await Controls.RepairAsync(new() { Component = failed.Id }, CancellationToken.None);
        }

        await UntilAsync(status => status is { Ready: true, Level: 0 }, "a healthy robot");
        await Controls.ResumeAsync(new());
    }

    public async ValueTask DisposeAsync()
    {
        await rig.DisposeAsync();
        data.Dispose();
    }
}
