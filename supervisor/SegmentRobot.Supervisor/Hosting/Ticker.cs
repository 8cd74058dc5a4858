using System.Diagnostics;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Hosting;

/// <summary>
/// Steps each robot once a <see cref="RobotSession.TickPeriod"/>. A swarm is stepped a slice at a time, so that its
/// heartbeats do not leave in one burst, with some robot's plan or stop behind them.
/// </summary>
internal static class Ticker
{
    private const int RobotsPerSlice = 32;
    private const int MostSlices = 5;

    /// <summary>In a swarm, a robot that a message has stepped this lately goes without its tick.</summary>
    private static readonly TimeSpan JustStepped = RobotSession.TickPeriod / 2;

    /// <param name="ticked">Gets, for each round, how late its latest slice began and how long the steps took.</param>
    public static void Run(
        Func<IReadOnlyList<RobotHost>> robots, Action<TimeSpan, TimeSpan> ticked, CancellationToken stopping)
    {
        var clock = Stopwatch.StartNew();
        var due = TimeSpan.Zero;
        while (true)
        {
            var (round, late, took) = (robots(), TimeSpan.Zero, TimeSpan.Zero);
            var slices = Math.Clamp(round.Count / RobotsPerSlice, 1, MostSlices);
            for (var slice = 0; slice < slices; slice++)
            {
                due += RobotSession.TickPeriod / slices;
                var waitMs = Math.Ceiling((due - clock.Elapsed).TotalMilliseconds);
                if (stopping.WaitHandle.WaitOne((int)Math.Max(0, waitMs)))
                {
                    return;
                }

                var (began, timestamp) = (clock.Elapsed, Stopwatch.GetTimestamp());
                for (var index = slice; index < round.Count; index += slices)
                {
                    if (slices == 1 || round[index].UnsteppedFor(timestamp) >= JustStepped)
                    {
                        round[index].Tick();
                    }
                }

                (late, took) = (began - due > late ? began - due : late, took + (clock.Elapsed - began));

                // Rounds that were missed are not made up.
                due = began - due > RobotSession.TickPeriod ? began : due;
            }

            ticked(late, took);
        }
    }
}
