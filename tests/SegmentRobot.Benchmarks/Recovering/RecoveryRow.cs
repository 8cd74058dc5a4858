using System.Diagnostics;
using SegmentRobot.Avr.Registers;
using SegmentRobot.Benchmarks.Rows;
using SegmentRobot.Contracts.V1;
using SegmentRobot.EndToEnd.Tests.Harness;
using SegmentRobot.Plant;
using SegmentRobot.Plant.Chips;
using SegmentRobot.Tests;

namespace SegmentRobot.Benchmarks.Recovering;

/// <summary>
/// The real firmware in simavr on all three segments, with every byte on a bus taking its time; their controllers in
/// this process; and <c>segbot supervise</c> as a process of its own, with its broker and its journal on disk.
/// </summary>
internal sealed class RecoveryRow() : Row("recovery", "a dead bridge to driving again on a local spare, real firmware")
{
    /// <summary>Each set uses up every spare of the robot. Between them, they take in every motor.</summary>
    private static readonly string[][] Rounds =
    [
        ["head.bridge0", "mid.bridge0", "tail.bridge0", "mid.bridge1"],
        ["head.bridge1", "mid.bridge1", "tail.bridge1", "mid.bridge0"],
        ["head.bridge2", "mid.bridge0", "tail.bridge2", "mid.bridge1"],
    ];

    private readonly Random _chance = new(1);

    public override async Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort)
    {
        using var station = await Station.StartAsync("supervise", Repository.RobotFile(3));
        await using var robot = new HostedRobot(station.Mqtt, ChipKind.EmulatedInRealTime);
        await using var tap = new Wiretap(station.Mqtt);
        await station.AtRestAsync();
        List<Outage> outages = [];
        List<string> broken = [];
        await using (new Driver(station))
        {
            while (outages.Count < (effort == Effort.Long ? 400 : 100))
            {
                var round = Rounds[outages.Count / Rounds[0].Length % Rounds.Length];
                await station.UntilAsync(status => status is { Level: 0, Ready: true, Moving: true });
                foreach (var bridge in round)
                {
                    outages.Add(await Task.Factory.StartNew(
                        () => Break(bridge, robot, tap), TaskCreationOptions.LongRunning));
                }

                broken.AddRange(round);
                foreach (var bridge in round)
                {
                    await station.Api.RepairAsync(Mended(bridge, robot));
                }
            }
        }

        var incidents = (await station.Api.ListIncidentsAsync(new IncidentsRequest())).Incidents;
        var right = incidents.Count(each => each is { Procedure: "D", Glitch: false } && broken.Remove(each.Component));
        return
        [
            .. Figures(outages, Floor.Measure()),
            new Figure("Incidents missing, wrong or extra", broken.Count + incidents.Count - right, "").AtMost(0),
        ];
    }

    private static Figure[] Figures(List<Outage> outages, Outage floor)
    {
        return
        [
            new Figure($"In all, p99 of {outages.Count}", outages.Select(each => each.Total).Percentile(99), "ms")
                .Beside("the sum of the stages' waits", floor.Total).AtMost(250),
            new Figure("In all, median", outages.Select(each => each.Total).Median(), "ms"),
            new Figure("In all, worst", outages.Max(each => each.Total), "ms"),
            .. Stage("Detect", "debounce and polls", each => each.Detect),
            .. Stage("Identify", "polls, relays and a probe", each => each.Identify),
            .. Stage("Plan and write", "a synced write, p99", each => each.Plan),
            .. Stage("Apply and verify", "polls, relays and a probe", each => each.Apply),
            .. Stage("Resume", "one command to the chip", each => each.Resume),
        ];

        Figure[] Stage(string name, string waits, Func<Outage, double> time) =>
        [
            new Figure($"{name}, median", outages.Select(time).Median(), "ms"),
            new Figure($"{name}, p99", outages.Select(time).Percentile(99), "ms").Beside(waits, time(floor)),
        ];
    }

    private static RepairRequest Mended(string bridge, HostedRobot robot)
    {
        robot.Mend(bridge);
        return new RepairRequest { Component = bridge, Person = "benchmark" };
    }

    /// <summary>Whether every motor of the robot is on a bridge that puts a voltage on it.</summary>
    private static bool IsDriven(SimulatedRobot plant) => plant.Boards.All(board =>
        ((Selector[])[Selector.Left, Selector.Right, Selector.Tool]).All(motor =>
            (motor == Selector.Tool && board.ToolMotor is null)
            || (board.Relays.Route[motor] is >= Source.Bridge0 and <= Source.Bridge3 and var source
                && board.Bridges[source - Source.Bridge0].Volts is not null)));

    private static void Until(Func<bool> isSo, string what)
    {
        for (var clock = Stopwatch.StartNew(); !isSo(); Thread.Sleep(1))
        {
            if (clock.Elapsed > TimeSpan.FromSeconds(20))
            {
                throw new TimeoutException($"Gave up waiting until {what}.");
            }
        }
    }

    /// <summary>On a thread of its own, which can look every millisecond.</summary>
    private Outage Break(string bridge, HostedRobot robot, Wiretap tap)
    {
        var segment = bridge.Split('.')[0];
        Until(() => robot.IsRolling && robot.Read(IsDriven), "the robot drives");

        // The fault meets every loop at another phase each time.
        Thread.Sleep(_chance.Next(150, 250));
        tap.Forget();
        var failed = Stopwatch.GetTimestamp();
        robot.Break(bridge);

        // A probe switches a bridge on too, but only under a command to stand.
        Until(
            () => tap.Of<Command>(segment) is [.., var (_, latest)] commands
                && Outage.Drives(latest) && !commands.TrueForAll(each => Outage.Drives(each.Message))
                && robot.Read(IsDriven),
            $"the robot drives without {bridge}");
        return Outage.Between(failed, Stopwatch.GetTimestamp(), segment, tap);
    }
}
