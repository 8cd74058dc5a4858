using System.Net.NetworkInformation;
using System.Text.Json.Nodes;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.EndToEnd.Tests.Sites;

/// <summary>The field guide on loopback, with the real <c>segbot</c> for every step and a simulated robot.</summary>
public sealed class CrewTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private string SiteFolder => _scratch.PathOf("site");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_crew_makes_a_site_logs_in_lays_cable_exports_backs_up_and_restores()
    {
        var (data, backup) = (_scratch.PathOf("data"), _scratch.PathOf("backup.db"));
        var made = await RunAsync("init", SiteFolder, "--host", "127.0.0.1", "--engineer", "Ada", "--json");
        var token = (string)made.Json()["token"]!;
        File.WriteAllText(_scratch.PathOf("token"), token);
        using var station = await Station.StartAsync("supervise", "--site", SiteFolder, "--data", data);
        string[] trusting = ["--server", station.Grpc, "--ca", Path.Combine(SiteFolder, "ca.crt")];

        (await RunAsync(["lay", "--metres", "1", .. trusting])).Complained(1, "needs a token");
        (await RunAsync(["login", "--token-file", _scratch.PathOf("token"), .. trusting])).Succeeded();
        (await Jobs.UnlessStarvedAsync(() => RunAsync("drive", "--seconds", "0.2"))).Complained(0, "never set off");
        await using var robot = new HostedRobot(station.Mqtt, site: Site.Load(SiteFolder));
        await Wait.UntilAsync(IsReadyAsync, station.ToString);
        (await Jobs.UnlessStarvedAsync(() => RunAsync(Jobs.Lay(0.1)))).Succeeded();
        var jobs = (await RunAsync("export", "jobs")).Succeeded();
        (await RunAsync("backup", backup)).Succeeded();
        await station.Process.SignalAsync("TERM");
        var log = await station.Process.EndAsync();
        (await RunAsync("status")).Complained(1, "No supervisor answers", "segbot logout");
        (await RunAsync("restore", backup, "--data", data)).Succeeded();
        var restored = (await RunAsync("export", "events", "--data", data)).Succeeded();

        Assert.InRange(robot.Metres, 0.09, 2);
        Assert.Matches(",lay,Ada,.*,done,", jobs);
        Assert.Matches("(?s)Ada takes the lease.*Done: .*has restored the journal", restored);
        Assert.Contains("Ada takes the lease", log.Succeeded(), StringComparison.Ordinal);
        Assert.DoesNotContain(token, log.Output + log.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_demo_that_others_may_watch_keeps_its_broker_from_the_sites_real_segments()
    {
        // Nothing else listens on it, not even another run of this test.
        var address = $"127.2.{Environment.ProcessId / 250 % 250}.{1 + (Environment.ProcessId % 250)}";
        (await RunAsync("init", SiteFolder, "--host", address)).Succeeded();

        using var demo = await Station.DemoAsync("--site", SiteFolder, "--listen", address);

        Assert.Equal((address, "127.0.0.1"), (demo.Http.Host, demo.Mqtt.Host));
        Assert.Equal(new[] { demo.Http.Port, new Uri(demo.Grpc).Port }.Order(), PortsOn(address).Order());
    }

    private static IEnumerable<int> PortsOn(string address) =>
        from listener in IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
        where $"{listener.Address}" == address
        select listener.Port;

    private async Task<bool> IsReadyAsync() =>
        JsonNode.Parse((await RunAsync("status", "--json")).Output)!["robots"]![0]!["ready"]?.GetValue<bool>() == true;

    /// <summary>With a login that is this test's alone.</summary>
    private async Task<Outcome> RunAsync(params string[] arguments)
    {
        using var segbot = new Child(
            "env", [$"SEGBOT_CONFIG={_scratch.PathOf("login")}", "dotnet", Segbot.Program, .. arguments]);
        return await segbot.EndAsync();
    }
}
