using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Status;
using SegmentRobot.Supervisor.Tests.Api;

namespace SegmentRobot.Supervisor.Tests.Hosting;

public sealed class CompanionTests
{
    [Fact]
    public async Task A_companion_hears_of_new_events_and_adds_to_the_status_though_another_has_broken()
    {
        using var data = new ScratchFolder();
        await using var server = await SupervisorServer.StartAsync(
            new([TestSupervisor.Robot("ant")], data.Root, null, 0, 0, 0),
            NullLoggerFactory.Instance,
            services => services.AddCompanion<Broken>().AddCompanion<Witness>());
        var host = server.Services.GetRequiredService<FleetSource>().Fleet.One("");
        await Wait.UntilAsync(() => host.Status().Detail == "seen idle", () => "the first look");

        await server.Services.GetRequiredService<Controls>().StopAsync(new());

        await Wait.UntilAsync(() => host.Status().Detail == "seen latched", () => "the news of the stop");
        Assert.False(server.Running.IsCompleted);
    }

    private sealed class Broken : ICompanion
    {
        public Task RunAsync(Fleet fleet, CancellationToken stopping) => throw new InvalidOperationException();
    }

    private sealed class Witness : ICompanion
    {
        private volatile string _state = "";

        public void Welcome(RobotHost host) =>
            host.Journalled += () => _state = host.Look(session => session.Snapshot().Live.State);

        public Task RunAsync(Fleet fleet, CancellationToken stopping) => Task.CompletedTask;

        public void AddTo(RobotStatus status, Snapshot snapshot) => status.Detail = $"seen {_state}";
    }
}
