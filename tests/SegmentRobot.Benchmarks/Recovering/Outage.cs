using System.Diagnostics;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Benchmarks.Recovering;

/// <summary>The time from a bridge's death until the robot drives again, stage by stage, in ms.</summary>
internal sealed record Outage(double Detect, double Identify, double Plan, double Apply, double Resume)
{
    public double Total => Detect + Identify + Plan + Apply + Resume;

    /// <summary>
    /// Divides the time between two timestamps at the segment's messages. A stage with no message of its own takes no
    /// time, as when a pause for some other cause has had the fault found by a probe.
    /// </summary>
    public static Outage Between(long failed, long driving, string segment, Wiretap tap)
    {
        var commands = tap.Of<Command>(segment).FindAll(each => each.At <= driving);
        var go = commands.Zip(commands.Skip(1)).Last(pair => !Drives(pair.First.Message) && Drives(pair.Second.Message))
            .Second.At;
        var (detected, symptoms) = tap.Of<Symptoms>(segment).Find(each => each.At <= go);
        var planned = commands.Find(each => each.Message.AcknowledgedSymptom >= symptoms?.Open[^1].Number).At;

        // The result that names the bridge is the last before the plan. One of a self-test may have come before it.
        var identified = tap.Of<Result>(segment).FindLast(each => each.At <= planned).At;

        var last = failed;
        return new Outage(Until(detected), Until(identified), Until(planned), Until(go), Until(driving));

        double Until(long mark) => Stopwatch.GetElapsedTime(last, last = Math.Max(last, mark)).TotalMilliseconds;
    }

    public static bool Drives(Command command) => command.Duties.Any(duty => duty.Bridges.Count > 0);
}
