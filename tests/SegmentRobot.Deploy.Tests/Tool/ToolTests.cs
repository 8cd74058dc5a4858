using System.IO.Compression;
using System.Runtime.InteropServices;

namespace SegmentRobot.Deploy.Tests.Tool;

public sealed class ToolTests(InstalledTool tool) : IClassFixture<InstalledTool>, IDisposable
{
    private readonly ScratchFolder _elsewhere = new();

    public void Dispose() => _elsewhere.Dispose();

    [Fact]
    public async Task The_demo_answers_and_serves_the_dashboard_from_any_folder()
    {
        using var demo = new Child("env", Command(["demo", "--idle", .. Shell.AnyPorts]));
        var server = await ServedDashboard.CheckAsync(demo);

        var status = await Shell.RunAsync("env", Command("status", "--json", "--server", server));

        Assert.Equal("cable-layer-3", (string?)status.Json()["robots"]![0]!["name"]);
        var precompiled = $"runtimes/{RuntimeInformation.RuntimeIdentifier}/lib/net10.0/Google.Protobuf.dll";
        Assert.Contains(precompiled, await File.ReadAllTextAsync($"/proc/{demo.Id}/maps"));
        await demo.SignalAsync("TERM");
        (await demo.EndAsync()).Succeeded();
        Assert.Empty(Directory.GetFileSystemEntries(_elsewhere.Root));
    }

    [Theory]
    [InlineData("plan cable-layer-8", "cable-layer-8")]
    [InlineData("bench run spare-bridge", "spare-bridge")]
    [InlineData("analyze markov majority-2-of-3", "2-of-3 majority")]
    public async Task It_holds_the_shipped_robots_scenarios_and_models(string line, string name) =>
        Assert.Contains(name, await Shell.OutputAsync("env", Command(line.Split(' '))));

    [Fact]
    public async Task Without_the_toolchain_the_real_firmware_is_refused_with_what_to_install()
    {
        var dotnet = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
        string[] bare = [$"PATH={_elsewhere.Root}", $"XDG_CACHE_HOME={_elsewhere.Root}", $"DOTNET_ROOT={dotnet}"];

        var demo = await Shell.RunAsync("env", [.. bare, tool.Program, "demo", "--firmware", .. Shell.AnyPorts]);

        demo.Complained(2, "apt-get install", "libsimavr-dev");
    }

    [Fact]
    public void The_package_is_lean_and_names_the_licences_of_what_it_holds()
    {
        using var package = ZipFile.OpenRead(tool.Package);
        using var notices = new StreamReader(
            package.Entries.Single(entry => entry.Name == "THIRD-PARTY-NOTICES.txt").Open());

        Assert.InRange(new FileInfo(tool.Package).Length, 1, 25_000_000);
        Assert.All(package.Entries, entry => Assert.DoesNotMatch("simavr|emulator|android|Drawing", entry.FullName));
        Assert.Matches(@"Google\.Protobuf .*\n.*Google.*\n +Licence: BSD-3-Clause", notices.ReadToEnd());
    }

    private string[] Command(params string[] arguments) => ["--chdir", _elsewhere.Root, tool.Program, .. arguments];
}
