using System.Net.NetworkInformation;
using Microsoft.Extensions.DependencyInjection;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.EndToEnd.Tests.Sites;

/// <summary>A site on loopback and its supervisor, on the embedded broker.</summary>
public class SiteRig : IAsyncLifetime
{
    /// <summary>As long as a name may be, which is longer than many tools would make a common name.</summary>
    internal static readonly string LongName = new('x', 64);

    private SupervisorServer? _supervisor;

    /// <summary>Reference robots, in which mid guards both its neighbours. Each test takes its own.</summary>
    internal static IReadOnlyList<RobotDefinition> Robots { get; } =
        [.. new[] { "a", "b", "will", "ids", "lost", "replay", LongName, "driven" }.Select(Named)];

    internal ScratchFolder Scratch { get; } = new();

    internal KeptLog Log { get; } = new();

    internal Site Site { get; private set; } = null!;

    internal Listeners Listeners => _supervisor!.Listeners;

    internal BrokerLimits Limits { get; init; } = BrokerLimits.Default;

    /// <summary>With the supervisor's credentials.</summary>
    internal BrokerAddress ForSupervisors => Listeners.Broker;

    /// <summary>With no credentials.</summary>
    internal virtual BrokerAddress ForSegments => new("127.0.0.1", ForSupervisors.Port);

    internal virtual string Logs => Log.ToString();

    private protected virtual SiteSettings Settings { get; } = new(["127.0.0.1"]);

    private protected virtual BrokerAddress? External => null;

    public async Task InitializeAsync()
    {
        Site = SiteWriter.Create(Scratch.PathOf("site"), Settings, Robots);
        await RestartBrokerAsync();
        _supervisor = await SupervisorServer.StartAsync(
            OptionsFor([.. Robots.SkipLast(1)]), Log, services => services.AddSingleton(Limits));
    }

    public async Task DisposeAsync()
    {
        await (_supervisor?.DisposeAsync() ?? default);
        Scratch.Dispose();
    }

    internal static RobotDefinition Named(string name) => RobotFile.Load(Repository.RobotFile(3)) with { Name = name };

    internal SupervisorOptions OptionsFor(params RobotDefinition[] robots) =>
        new(robots, Scratch.PathOf($"data-{robots[0].Name}"), External, 0, 0, 0) { Site = Site };

    internal BrokerAddress For(string robot, string segment) => Site.BrokerFor(robot, segment, ForSegments);

    /// <summary>As <c>segbot init --replace</c> and the step that it prints.</summary>
    internal Task ReplaceAsync(string robot, string segment)
    {
        SiteWriter.Write(new SiteFolder(Site.Folder), Settings, Robots, [(robot, segment)]);
        return RestartBrokerAsync();
    }

    /// <summary>The embedded broker needs no restart.</summary>
    private protected virtual Task RestartBrokerAsync() => Task.CompletedTask;
}

/// <summary>The same on the real Mosquitto, with the generated files as they are.</summary>
public sealed class MosquittoSiteRig : SiteRig, IDisposable
{
    private Child? _mosquitto;

    internal override BrokerAddress ForSegments => new("127.0.0.1", Settings.MqttPort);

    internal override string Logs => $"{base.Logs}\n{_mosquitto}";

    // Below the ports that the system hands out, and below those of the other tests' servers.
    private protected override SiteSettings Settings { get; } = new(
        ["127.0.0.1"],
        Enumerable.Range(0, 1000).Select(step => 10_000 + (2 * ((Environment.ProcessId + step) % 900)))
            .First(port => !Listening().Overlaps([port, port + 1])));

    private protected override BrokerAddress External => new("127.0.0.1", Settings.SupervisorsPort);

    public void Dispose() => _mosquitto?.Dispose();

    private protected override async Task RestartBrokerAsync()
    {
        _mosquitto?.Dispose();
        var folder = Site.PathOf(SiteLayout.Mosquitto);
        if (Environment.IsPrivilegedProcess)
        {
            using var chown = new Child("chown", "mosquitto", Path.Combine(folder, "server.key"));
            (await chown.EndAsync()).Succeeded();
        }

        _mosquitto = new Child("env", "-C", folder, Mosquitto.Program, "-c", "mosquitto.conf");
        await Wait.UntilAsync(
            () => Listening().IsSupersetOf([Settings.MqttPort, Settings.SupervisorsPort]) || _mosquitto.HasEnded,
            _mosquitto.ToString);
        Assert.False(_mosquitto.HasEnded, _mosquitto.ToString());
    }

    private static HashSet<int> Listening() =>
        [.. IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Select(listener => listener.Port)];
}
