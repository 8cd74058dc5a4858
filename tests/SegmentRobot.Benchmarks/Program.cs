using BenchmarkDotNet.Running;
using SegmentRobot.Benchmarks.Markov;
using SegmentRobot.Benchmarks.Rows;

switch (args)
{
    case ["markov"]:
        return SolverComparison.Run();
    case ["micro", .. var flags]:
        // In this process, because building a project for each benchmark would build the whole product again.
        var summaries = BenchmarkSwitcher.FromAssembly(typeof(Row).Assembly).Run([.. flags, "--inProcess"]);
        return summaries.SelectMany(summary => summary.Reports).All(report => report.Success) ? 0 : 1;
    default:
        return await Runner.RunAsync(args);
}
