using System.Diagnostics;
using SegmentRobot.Benchmarks.Rows;
using SegmentRobot.EndToEnd.Tests.Harness;
using SegmentRobot.Tests;

namespace SegmentRobot.Benchmarks.StartUp;

internal sealed class StartUpRow() : Row("start-up", "`segbot status` from start to exit, against a running demo")
{
    private const int Rounds = 9;
    private const int MostTimesEmpty = 4;

    public override async Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort)
    {
        using var scratch = new ScratchFolder();
        var (empty, tool) = (await BuildEmptyAsync(scratch), await InstallToolAsync(scratch));
        var build = Path.Combine(AppContext.BaseDirectory, "segbot");
        using var station = await Station.DemoAsync();
        string[] status = ["status", "--server", station.Grpc];
        (string What, string Program, string[] Arguments)[] runs =
        [
            ("an empty .NET program", empty, []),
            ("The installed tool", tool, status),
            ("The installed tool, with --json", tool, [.. status, "--json"]),
            ("The Release build", build, status),
            ("The Release build, with --json", build, [.. status, "--json"]),
        ];

        // They take turns, so that a busy moment costs each the same. The first round warms the caches and the server.
        var rounds = Enumerable.Range(0, 1 + Rounds)
            .Select(_ => runs.Select(run => Milliseconds(run.Program, run.Arguments)).ToList())
            .ToList()[1..];
        var medians = runs.Select((_, index) => rounds.Select(round => round[index]).ToList().Median()).ToList();
        return
        [
            .. runs.Zip(medians, (run, median) => new Figure(run.What, median, "ms")).Skip(1)
                .Select(figure => figure.Beside(runs[0].What, medians[0]).AtMostTimesBaseline(MostTimesEmpty)),
        ];
    }

    private static double Milliseconds(string program, string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? clock.Elapsed.TotalMilliseconds
            : throw new InvalidOperationException($"{program} ended with {process.ExitCode}.");
    }

    /// <summary>With the SDK's defaults, and so outside the checkout.</summary>
    private static async Task<string> BuildEmptyAsync(ScratchFolder scratch)
    {
        var folder = Directory.CreateDirectory(scratch.PathOf("empty")).FullName;
        await File.WriteAllTextAsync($"{folder}/Program.cs", "return;");
        await File.WriteAllTextAsync($"{folder}/empty.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup>
            </Project>
            """);
        await DotnetAsync("build", folder, "--configuration=Release", $"--output={folder}/built");
        return $"{folder}/built/empty";
    }

    private static async Task<string> InstallToolAsync(ScratchFolder scratch)
    {
        var (feed, tools) = (scratch.PathOf("feed"), scratch.PathOf("tools"));
        await DotnetAsync(
            "pack",
            Repository.PathOf("supervisor/SegmentRobot.Cli"),
            $"--artifacts-path={scratch.PathOf("build")}",
            $"--output={feed}",
            $"-p:CustomBeforeMicrosoftCommonTargets={Repository.PathOf("deploy/msbuild/ReuseBuild.targets")}",
            "-maxcpucount:1");
        await DotnetAsync("tool", "install", "SegmentRobot.Cli", $"--tool-path={tools}", $"--source={feed}");
        return $"{tools}/segbot";
    }

    private static async Task DotnetAsync(params string[] arguments)
    {
        using var dotnet = new Child("dotnet", arguments);
        (await dotnet.EndAsync()).Succeeded();
    }
}
