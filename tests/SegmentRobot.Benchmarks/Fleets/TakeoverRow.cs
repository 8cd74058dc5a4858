using System.Diagnostics;
using SegmentRobot.Benchmarks.Rows;
using SegmentRobot.EndToEnd.Tests.Fleets;

namespace SegmentRobot.Benchmarks.Fleets;

/// <summary>Two supervisors with the default lease, on Mosquitto and PostgreSQL, and simulated robots.</summary>
internal sealed class TakeoverRow() : Row("takeover", "A standby takes a robot over")
{
    private const double TargetSeconds = 5;
    private const int RobotsEach = 50;

    public override async Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort) =>
    [
        .. await OfOneRobotAsync(effort),
        new Figure(
                $"Owner of {RobotsEach} of {2 * RobotsEach} robots killed, to all ready again",
                await SwarmTakeover.SecondsAsync(RobotsEach),
                "s")
            .Beside("the lease", Supervisor.Ownership.FleetOptions.DefaultLeaseSeconds)
            .AtMost(TargetSeconds),
    ];

    private static async Task<Figure[]> OfOneRobotAsync(Effort effort)
    {
        await using var pair = await Pair.StartAsync();
        List<double> kills = [];
        while (kills.Count < (effort == Effort.Long ? 20 : 3))
        {
            kills.Add(await SecondsAsync(pair, "KILL"));
        }

        var (owner, standby) = await pair.SettleAsync();
        var sinceKill = await pair.KillInMidReconfigurationAsync(owner, "mid.bridge0");
        await Pair.TakenOverAsync(standby);
        var reconfiguring = sinceKill.Elapsed.TotalSeconds;
        await owner.Process.EndAsync();
        return
        [
            new Figure($"Owner killed, to the robot ready again: the longest of {kills.Count}", kills.Max(), "s")
                .Beside("the lease", Supervisor.Ownership.FleetOptions.DefaultLeaseSeconds)
                .AtMost(TargetSeconds),
            new Figure("The same in mid-reconfiguration, which the standby finishes", reconfiguring, "s")
                .Beside("the lease", Supervisor.Ownership.FleetOptions.DefaultLeaseSeconds)
                .AtMost(TargetSeconds),
            new Figure("Owner shut down, to the robot ready again", await SecondsAsync(pair, "TERM"), "s"),
        ];
    }

    private static async Task<double> SecondsAsync(Pair pair, string signal)
    {
        var (owner, standby) = await pair.SettleAsync();
        var clock = Stopwatch.StartNew();
        await owner.Process.SignalAsync(signal);
        await Pair.TakenOverAsync(standby);
        var seconds = clock.Elapsed.TotalSeconds;
        await owner.Process.EndAsync();
        return seconds;
    }
}
