using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Supervisor.Sites;

/// <summary>A site's <c>site.yaml</c>.</summary>
/// <param name="Hosts">The segments connect to the first.</param>
internal sealed record SiteSettings(IReadOnlyList<string> Hosts, int MqttPort = SupervisorOptions.DefaultMqttPort)
{
    public const int MostHosts = 64;

    /// <summary>Mosquitto needs the port above it too.</summary>
    public const int HighestMqttPort = ushort.MaxValue - 1;

    private const int Version = 1;

    /// <summary>Where Mosquitto listens for supervisors.</summary>
    public int SupervisorsPort => MqttPort + 1;

    public bool IsLoopbackOnly => Hosts.All(Loopback.Is);

    public string Text => $"""
        # After a change here or in robots/, run 'segbot init' on this folder again.
        version: {Version}

        # The names and addresses in the supervisor's certificate. The segments connect to the first.
        hosts:
        {string.Join('\n', Hosts.Select(host => $"  - '{host}'"))}

        # Where the segments find the broker. Mosquitto takes the next port too, for supervisors.
        mqtt-port: {MqttPort}

        """;

    /// <exception cref="InvalidFileException">Lists every problem of the file.</exception>
    public static SiteSettings Load(string path) => Parse(YamlFile.ReadText(path), path);

    /// <inheritdoc cref="Load"/>
    public static SiteSettings Parse(string text, string fileName)
    {
        var root = YamlFile.Parse(text, fileName);
        root.RefuseVersionAbove(Version);
        var file = root.Mapping("version", "hosts", "mqtt-port");
        var list = file.Required("hosts", "[base.local]");
        var items = list.List("a host");
        if (items is { Count: 0 or > MostHosts })
        {
            list.Report($"there are {items.Count} hosts", $"List 1 to {MostHosts}");
        }

        List<string> hosts = [.. (items ?? []).Select(ReadHost).OfType<string>().Distinct()];
        var port = file["mqtt-port"]?.WholeNumber(1, HighestMqttPort);
        root.Problems.ThrowIfAny();
        return new SiteSettings(hosts, port ?? SupervisorOptions.DefaultMqttPort);
    }

    /// <summary>The host and a port, as they stand in a URL.</summary>
    public string Endpoint(int port) => Hosts[0].Contains(':') ? $"[{Hosts[0]}]:{port}" : $"{Hosts[0]}:{port}";

    private static string? ReadHost(YamlValue value)
    {
        var text = value.Text(HostName.Wanted);
        var host = text is null ? null : HostName.Read(text);
        if (text is not null && host is null)
        {
            value.Report($"a host cannot be {Wording.Quote(text)}", $"Write {HostName.Wanted}");
        }

        return host;
    }
}
