using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.EndToEnd.Tests.Mqtt;

public sealed class LaneTests
{
    [Fact]
    public async Task Through_Mosquitto_a_result_passes_telemetry_that_is_not_being_read()
    {
        using var broker = await Mosquitto.StartAsync();
        using var folder = new ScratchFolder();
        using var journal = SqliteJournal.Open(folder.Root);
        using var writer = new JournalWriter(journal, NullLogger<JournalWriter>.Instance);
        var drops = new Drops();
        await using var pump = new Pump(
            BrokerAddress.Parse(broker.Address.OriginalString), switchboard: null, drops, NullLogger.Instance);
        var (ant, bee) = (Host("ant"), Host("bee"));
        var (stuck, freed) = (new TaskCompletionSource(), new TaskCompletionSource());
        bee.Heard += (_, _, report) =>
        {
            if (report.Stamp.Sequence == 1)
            {
                stuck.SetResult();
                freed.Task.Wait();
            }
        };
        pump.Serve([ant, bee]);
        pump.Start(_ => true);
        try
        {
            await Wait.UntilAsync(() => pump.IsConnected, () => "the connections");
            await SendAsync("ant", "telemetry", 1);
            await SendAsync("bee", "telemetry", 1);
            await Wait.UntilAsync(() => stuck.Task.IsCompleted, () => "bee's report");

            await SendAsync("ant", "telemetry", 2);
            await SendAsync("ant", "result", 3);

            await Wait.UntilAsync(() => drops.Received == 2, () => "ant's result");
            freed.SetResult();
            await Wait.UntilAsync(() => drops.Received == 4, () => "the reports that waited");
        }
        finally
        {
            freed.TrySetResult();
            await pump.StopAsync();
        }

        RobotHost Host(string name) => new(
            RobotFile.Parse($"name: {name}\nsegments: [{{name: head}}, {{name: tail, tool: feeder}}]", name),
            RobotHistory.None,
            writer,
            pump.Publish);

        Task SendAsync(string robot, string subject, int sequence) => Mosquitto.PublishAsync(
            broker.Address,
            $"segbot/v1/{robot}/head/{subject}",
            $$$"""{"stamp":{"boot":7,"sequence":{{{sequence}}}}}""");
    }
}
