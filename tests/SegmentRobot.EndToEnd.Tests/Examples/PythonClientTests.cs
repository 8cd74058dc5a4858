using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.EndToEnd.Tests.Examples;

/// <summary>The example runs from a folder with only itself and what is generated from the .proto files.</summary>
public sealed class PythonClientTests : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public async Task InitializeAsync()
    {
        File.Copy(Repository.PathOf("examples/python/lay.py"), _scratch.PathOf("lay.py"));
        using var generate = new Child(Repository.PathOf("examples/python/generate"), _scratch.Root);
        (await generate.EndAsync()).Succeeded();
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task It_tells_of_an_incident_lets_go_on_Ctrl_C_and_then_lays_a_job_to_its_end()
    {
        using var station = await Station.DemoAsync();
        var injection = new Injection.InjectionClient(station.Channel);
        await station.AtRestAsync();
        (await RunAsync(station, "0")).Complained(2, "INVALID_ARGUMENT");

        var interrupted = await Jobs.UnlessStarvedAsync(async () =>
        {
            using var client = Start(station, "1000");
            await station.UntilAsync(robot => robot is { Moving: true, Job.MetresDone: > 0.05 } || client.HasEnded);
            if (client.HasEnded)
            {
                return await client.EndAsync();
            }

            // A starved attempt may have broken a bridge already. Each of these has a spare.
            string[] bridges = ["mid.bridge0", "head.bridge0", "tail.bridge0", "mid.bridge1"];
            var broken = (await station.DefectsAsync()).Select(incident => incident.Component);
            var bridge = bridges.Except(broken).First();
            await injection.InjectAsync(new() { Component = bridge, Fault = "dead" });
            await Wait.UntilAsync(
                () => client.HasEnded || client.Lines.Any(line => IsIncident(line) && line.Contains($": {bridge} ")),
                client.ToString);
            await client.SignalAsync("INT");
            return await client.EndAsync();
        });

        Assert.Equal((1, ""), (interrupted.ExitCode, interrupted.Errors));
        Assert.Matches(@"\Acable-layer-3: \w+, level 0 of 4, pull 100%, speed 100%", interrupted.Output);
        Assert.Matches(@"(?m)^ +\d+\.\d\d m  (moving|paused), level 0", interrupted.Output);
        Assert.Matches(@"(?m)^Incident: \w+\.bridge\d \(B1, D\)\. ", interrupted.Output);
        Assert.EndsWith(" let go.", interrupted.Output, StringComparison.Ordinal);
        var stood = await station.AtRestAsync();
        Assert.Equal("idle", stood.State);

        var done = (await Jobs.UnlessStarvedAsync(() => RunAsync(station, "0.2"))).Succeeded();

        Assert.Matches(@"\nDone: 0\.\d\d m of cable laid\.\z", done);
        Assert.DoesNotContain(done.Split('\n'), IsIncident);
        Assert.InRange((await station.AtRestAsync()).MetresLaid - stood.MetresLaid, 0.19, 2);
    }

    [Fact]
    public async Task On_a_site_it_drives_over_TLS_with_an_operators_token_and_with_nothing_less()
    {
        var site = _scratch.PathOf("site");
        (await Segbot.RunAsync("init", site, "--host", "127.0.0.1")).Succeeded();
        var (driver, viewer) = (TokenOf(site, Role.Operator), TokenOf(site, Role.Viewer));
        string[] trust = ["--ca", Path.Combine(site, "ca.crt")];
        using var station = await Station.DemoAsync("--site", site);

        Assert.StartsWith("https://", station.Grpc, StringComparison.Ordinal);
        (await RunAsync(station, ["0.05", .. trust])).Complained(1, "UNAUTHENTICATED");
        (await RunAsync(station, ["0.05", .. trust, .. viewer])).Complained(1, "PERMISSION_DENIED");
        var untrusting = await RunAsync(station, ["0.05", .. driver]);
        var done = await Jobs.UnlessStarvedAsync(() => RunAsync(station, ["0.05", .. trust, .. driver]));

        Assert.Contains("UNAVAILABLE", untrusting.Errors, StringComparison.Ordinal);
        Assert.Contains("\nDone: ", done.Succeeded(), StringComparison.Ordinal);
    }

    private static bool IsIncident(string line) => line.StartsWith("Incident: ", StringComparison.Ordinal);

    private string[] TokenOf(string site, Role role)
    {
        var path = _scratch.PathOf($"{role}.token");
        File.WriteAllText(path, $"{new TokenFile(site).Issue($"python {role}", role)}\r\n");
        return ["--token-file", path];
    }

    // Debian's packages are for Debian's Python, whichever comes first on the path.
    private Child Start(Station station, params string[] arguments) => new(
        "env",
        [
            "-u", "SEGBOT_TOKEN", "-u", "SEGBOT_CA", "/usr/bin/python3", _scratch.PathOf("lay.py"), .. arguments,
            "--speed", "0.5", "--server", station.Grpc,
        ]);

    private async Task<Outcome> RunAsync(Station station, params string[] arguments)
    {
        using var client = Start(station, arguments);
        return await client.EndAsync();
    }
}
