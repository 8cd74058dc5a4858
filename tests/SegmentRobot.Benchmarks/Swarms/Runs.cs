using SegmentRobot.Bench.Swarms;

namespace SegmentRobot.Benchmarks.Swarms;

internal static class Runs
{
    public const int Segments = 1000;

    /// <summary>What <c>segbot bench load</c> does.</summary>
    public static async Task<LoadReport> OfAsync(LoadSettings settings)
    {
        using var folder = new Tests.ScratchFolder();
        var report = await LoadRun.RunAsync(settings, folder.Root, CancellationToken.None);
        return report.Misdiagnosed == 0 || !report.NothingLost
            ? report
            : throw new InvalidOperationException($"Faults and incidents do not match: {report}");
    }

    public static long Lost(this LoadReport run) => run.Sent - run.Received + run.CommandsLost + run.Unanswered;
}
