using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using static SegmentRobot.Supervisor.Tests.Api.TestSupervisor;

namespace SegmentRobot.Supervisor.Tests.Api;

public sealed class HistorianServiceTests
{
    [Fact]
    public async Task A_supervisor_records_by_itself_and_the_next_one_serves_it()
    {
        using var data = new ScratchFolder();
        await using (var first = await StartAsync(data.Root, Robot("ant")))
        {
            await first.Api.StopAsync(new());
            await Wait.UntilAsync(
                async () => (await first.History.GetPastStatusAsync(new())).Status?.State == "latched",
                () => "the stop to be stored");
            await first.Api.ResumeAsync(new());
        }

        await using var supervisor = await StartAsync(data.Root, Robot("ant"));
        using var watch = supervisor.Api.Watch(new() { AfterSequence = 0 });
        var resumed = await watch.ResponseStream.ReadAllAsync()
            .FirstAsync(update => update.Event?.Kind == "resume");
        var justBefore = resumed.Event.Time - new Duration { Nanos = 1_000_000 };
        var recorded = (await supervisor.History.GetPastStatusAsync(new() { Time = justBefore })).Recorded;

        var past = await supervisor.History.GetPastStatusAsync(new() { Time = recorded });
        var pull = await supervisor.History.ReadHistoryAsync(new() { Channels = { "pull" } });
        var description = await supervisor.History.DescribeHistoryAsync(new());

        Assert.Equal(("latched", "emergency stop"), (past.Status.State, past.Status.Detail));
        Assert.Equal(1, pull.Series.Single().Points[0].Max);
        Assert.Equal((30, 2000, ""), (description.KeepDays, description.KeepMegabytes, description.Problem));
        Assert.Contains(description.Channels, channel => channel.Name == "tail.supply_volts");
    }

    [Fact]
    public async Task In_a_swarm_each_robot_at_rest_has_its_turn_to_be_recorded()
    {
        using var data = new ScratchFolder();
        string[] names = [.. Enumerable.Range(0, 151).Select(number => $"ant-{number}")];
        await using var supervisor = await StartAsync(data.Root, [.. names.Select(name => Robot(name))]);

        await supervisor.Api.StopAsync(new());

        foreach (var name in names[^4..])
        {
            await Wait.UntilAsync(
                async () =>
                    (await supervisor.History.GetPastStatusAsync(new() { Robot = name })).Status?.State == "latched",
                () => $"the stop of {name} to be stored");
        }
    }
}
