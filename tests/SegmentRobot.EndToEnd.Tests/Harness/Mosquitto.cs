using System.Net;
using System.Net.NetworkInformation;

namespace SegmentRobot.EndToEnd.Tests.Harness;

/// <summary>The real broker with the shipped configuration, on a free port, and its command-line clients.</summary>
internal sealed class Mosquitto : IDisposable
{
    private static int LastPort = 20_000 + (Environment.ProcessId % 10_000);

    private readonly ScratchFolder _scratch = new();
    private Child? _process;

    private Mosquitto()
    {
        // Below the ports that the system hands out, so that nothing is given this one during a restart.
        var taken = Listening().Select(listener => listener.Port).ToHashSet();
        var port = Enumerable.Range(0, 1000)
            .Select(_ => Interlocked.Increment(ref LastPort))
            .First(each => !taken.Contains(each));
        Address = new Uri($"mqtt://127.0.0.1:{port}");

        const string Shipped = "listener 11883 127.0.0.1";
        var configuration = File.ReadAllText(Repository.PathOf("deploy/mosquitto/mosquitto.conf"));
        Assert.Contains(Shipped, configuration, StringComparison.Ordinal);
        File.WriteAllText(
            _scratch.PathOf("mosquitto.conf"),
            configuration.Replace(Shipped, $"listener {port} 127.0.0.1", StringComparison.Ordinal));
    }

    /// <summary>Debian puts it where only root's PATH looks.</summary>
    public static string Program => File.Exists("/usr/sbin/mosquitto") ? "/usr/sbin/mosquitto" : "mosquitto";

    public Uri Address { get; }

    public string[] Flags => ["--broker", Address.OriginalString];

    public static async Task<Mosquitto> StartAsync()
    {
        var broker = new Mosquitto();
        await broker.RunAsync();
        return broker;
    }

    /// <summary>With no flags, it speaks MQTT 3.1.1, gives no client id, and prints each payload.</summary>
    public static Child Subscribe(Uri broker, string topic, params string[] flags) =>
        new("mosquitto_sub", [.. ClientFlags(broker, topic), .. flags]);

    public static async Task<Outcome> PublishAsync(Uri broker, string topic, string payload, params string[] flags)
    {
        using var scratch = new ScratchFolder();
        await File.WriteAllTextAsync(scratch.PathOf("payload"), payload);
        using var publisher = new Child(
            "mosquitto_pub", [.. ClientFlags(broker, topic), "-q", "1", "-f", scratch.PathOf("payload"), .. flags]);
        return await publisher.EndAsync();
    }

    public async Task RunAsync()
    {
        _process = new Child(Program, "-c", _scratch.PathOf("mosquitto.conf"));
        await Wait.UntilAsync(
            () => Listening().Any(listener => listener.Port == Address.Port) || _process.HasEnded, _process.ToString);
        Assert.False(_process.HasEnded, _process.ToString());
    }

    public void Kill()
    {
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        _scratch.Dispose();
    }

    private static IPEndPoint[] Listening() => IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();

    private static string[] ClientFlags(Uri broker, string topic) =>
        ["-h", broker.Host, "-p", $"{broker.Port}", "-t", topic];
}
