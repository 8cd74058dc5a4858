namespace SegmentRobot.Deploy.Tests.Tool;

/// <summary>The Release build, packed and then installed from that package alone.</summary>
public sealed class InstalledTool : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _scratch = new();

    internal string Program => _scratch.PathOf("tool/segbot");

    internal string Package => Assert.Single(Directory.GetFiles(_scratch.PathOf("feed")));

    public async Task InitializeAsync()
    {
        await Shell.OutputAsync(
            "dotnet",
            "pack",
            Repository.PathOf("supervisor/SegmentRobot.Cli"),
            $"--artifacts-path={_scratch.PathOf("build")}",
            $"--output={_scratch.PathOf("feed")}",
            $"-p:CustomBeforeMicrosoftCommonTargets={Repository.PathOf("deploy/msbuild/ReuseBuild.targets")}",
            "-maxcpucount:1");
        Directory.Delete(_scratch.PathOf("build"), recursive: true);
        await Shell.OutputAsync(
            "dotnet",
            "tool",
            "install",
            "SegmentRobot.Cli",
            $"--tool-path={_scratch.PathOf("tool")}",
            $"--source={_scratch.PathOf("feed")}");
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _scratch.Dispose();
}
