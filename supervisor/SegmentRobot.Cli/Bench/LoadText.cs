using SegmentRobot.Bench.Swarms;
using SegmentRobot.Cli.Reporting;

namespace SegmentRobot.Cli.Bench;

/// <summary>A run of <c>bench load</c>, for people.</summary>
internal static class LoadText
{
    public static void Write(LoadReport run)
    {
        Prose.Write(
            $"Segments: {run.Segments}. Robots: {run.Robots}, of which {run.Driving} drive. " +
            $"Encoding: {run.Encoding}. Measured: {run.Seconds} s, with {run.Faults} dead bridges.");
        Console.WriteLine($"""

            {"Milliseconds",-34}{"median",9}{"p99",9}{"longest",9}
            {Row("Symptom to plan", run.DecisionP50Ms, run.DecisionP99Ms, run.DecisionMaxMs)}
            {Row("Bare request with a synced write", run.FloorP50Ms, run.FloorP99Ms, run.FloorMaxMs)}
            {Row("The generator's own lateness", double.NaN, run.LatenessP99Ms, run.LatenessMaxMs)}

            """);
        if (double.IsFinite(run.Ratio))
        {
            Prose.Write($"At p99, a plan takes {run.Ratio:0.0#} times as long as a bare request.");
        }

        Prose.Write(
            $"The supervisor used {run.MemoryMb:0} MB and {run.SupervisorCores:0%} of a core, " +
            $"and the generator {run.GeneratorCores:0%} of one.");
        (long Count, string What)[] troubles =
        [
            (run.Shed, "Reports shed"),
            (run.FloodDropped, "Messages of a flood dropped"),
            (run.Unrecorded, "Reports left out of history"),
            (run.LostInWarmUp, "Messages lost in the warm-up"),
            (run.CommandsLost, "Commands lost"),
            (run.Unanswered, "Faults or requests never answered"),
            (run.Skipped, "Faults not made, as the robot was busy with its last"),
            (run.Misdiagnosed, "Faults and incidents that do not match"),
            (run.LeasesLost, "Operators' leases lost"),
        ];
        foreach (var (count, what) in troubles.Where(trouble => trouble.Count != 0))
        {
            Prose.Write($"{what}: {count}.");
        }

        Prose.Write(
            $"{run.Sent} messages were sent, and {run.Received} received. " +
            (run.NothingLost ? "Nothing was lost." : "The supervisor has not kept up on this machine."));
    }

    private static string Row(string name, params double[] milliseconds) =>
        $"{name,-34}{string.Concat(milliseconds.Select(ms => double.IsNaN(ms) ? $"{"-",9}" : $"{ms,9:0.00}"))}";
}
