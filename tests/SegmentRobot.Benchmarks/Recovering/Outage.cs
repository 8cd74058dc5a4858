using System.Diagnostics;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Benchmarks.Recovering;

/// <summary>The time from a bridge's death until the robot drives again, stage by stage, in ms.</summary>
internal sealed record Outage(double Detect, double Identify, double Plan, double Apply, double Resume)
{
    public double Total => Detect + Identify + Plan + Apply + Resume;

    /// <summary>Divides the time between two timestamps at the messages of the segment.</summary>
    public static Outage Between(long failed, long driving, string segment, Wiretap tap)
    {
        var symptom = First<Symptoms>(failed, _ => true);
        var number = ((Symptoms)symptom.Message).Open[^1].Number;
        var plan = First<Command>(symptom.At, command => command.AcknowledgedSymptom >= number);
        var go = First<Command>(plan.At, Drives);

        // The result that names the bridge is the last before the plan. One of a self-test may have come before it.
        var verdict = First<Result>(symptom.At, _ => true);
        while (tap.First<Result>(segment, verdict.At + 1, _ => true) is { } later && later.At <= plan.At)
        {
            verdict = later;
        }

        long[] marks = [failed, symptom.At, Math.Min(verdict.At, plan.At), plan.At, go.At, driving];
        double[] ms = [.. marks.Zip(marks[1..], (from, to) => Stopwatch.GetElapsedTime(from, to).TotalMilliseconds)];
        return new Outage(ms[0], ms[1], ms[2], ms[3], ms[4]);

        Overheard First<T>(long after, Func<T, bool> isWanted) => tap.First(segment, after, isWanted)
            ?? throw new InvalidOperationException($"{segment} recovered with no {typeof(T).Name} overheard.");
    }

    public static bool Drives(Command command) => command.Duties.Any(duty => duty.Bridges.Count > 0);
}
