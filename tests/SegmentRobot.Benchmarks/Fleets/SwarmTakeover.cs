using System.Diagnostics;
using SegmentRobot.Bench.Swarms;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;
using SegmentRobot.EndToEnd.Tests.Harness;
using SegmentRobot.Tests;

namespace SegmentRobot.Benchmarks.Fleets;

/// <summary>Two supervisors share a swarm of light robots at rest, and one of the two is killed.</summary>
internal static class SwarmTakeover
{
    /// <param name="robots">How many each has.</param>
    /// <returns>The time until the other has all of those ready.</returns>
    public static async Task<double> SecondsAsync(int robots)
    {
        const int PerRobot = LoadSettings.DefaultPerRobot;
        using var folder = new ScratchFolder();
        using var broker = await Mosquitto.StartAsync();
        await using var postgres = await PostgresServer.StartAsync();
        var files = SwarmFiles.Write(folder.Root, 2 * robots * PerRobot, PerRobot);
        string[] line = ["supervise", .. files, "--database", postgres.Url(postgres.Create()), .. broker.Flags];
        using var doomed = await Station.StartAsync(line);
        using var heir = await Station.StartAsync(line);

        var clock = Stopwatch.StartNew();
        using var swarm = new Swarm(files, PayloadEncoding.Json, clock);
        swarm.Connect(BrokerAddress.Parse(broker.Address.OriginalString), default);
        using var stopping = new CancellationTokenSource();
        var sending = new Timetable(clock.Elapsed, swarm.Reports, swarm.Listens).RunAsync(clock, stopping.Token);
        try
        {
            // One by one, as at a site. All at once would swamp supervisors that are still compiling their code.
            for (; swarm.SwitchedOn < files.Count; swarm.SwitchedOn++)
            {
                await Task.Delay(TimeSpan.FromSeconds(0.1));
            }

            await Wait.UntilAsync(
                async () => (await ReadyAtAsync(doomed)).Count == robots && (await ReadyAtAsync(heir)).Count == robots,
                () => $"each supervisor to have {robots} robots ready");
            await Task.Delay(TimeSpan.FromSeconds(10));

            var kept = (await ReadyAtAsync(heir)).Select(robot => robot.Name);
            var orphans = swarm.Robots.Select(robot => robot.Name).Except(kept).ToList();
            var began = clock.Elapsed;
            await doomed.Process.SignalAsync("KILL");
            foreach (var robot in orphans)
            {
                // One at a time, since asking for them all again and again would be a load of its own.
                await Wait.UntilAsync(async () => await ReadyAtAsync(heir, robot) is [_], () => $"{robot}'s takeover");
            }

            return (clock.Elapsed - began).TotalSeconds;
        }
        finally
        {
            await stopping.CancelAsync();
            await sending;
        }
    }

    private static async Task<List<RobotStatus>> ReadyAtAsync(Station station, string robot = "") =>
    [
        .. (await station.Api.GetStatusAsync(new StatusRequest { Robot = robot })).Robots
            .Where(each => each.Ready && each.Owner?.Server == station.Grpc),
    ];
}
