using SegmentRobot.Bench.Swarms;
using SegmentRobot.Benchmarks.Rows;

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

    /// <summary>A robot that stands or gets no fault is a lighter load, so that is a miss too.</summary>
    public static Figure[] Losses(string name, LoadReport run) =>
    [
        new Figure(
            $"{name}: lost of {run.Sent:N0}",
            run.Sent - run.Received + run.Unrecorded + run.CommandsLost + run.Unanswered,
            "messages").AtMost(0),
        new Figure($"{name}: leases lost, faults not made", run.LeasesLost + run.Skipped, "times").AtMost(0),
    ];
}
