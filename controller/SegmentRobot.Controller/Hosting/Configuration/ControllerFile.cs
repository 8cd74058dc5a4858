using SegmentRobot.Avr.Modbus;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Controller.Hosting.Configuration;

/// <summary>Reads a controller's configuration, with the command line laid over it.</summary>
internal static class ControllerFile
{
    private const int LongestName = 64;

    /// <summary>A segment guards only its neighbours.</summary>
    private const int MostStandbyPorts = 2;

    /// <summary>At any lower rate an exchange with the ATmega outlasts a tick.</summary>
    private const int SlowestBaud = 115_200;

    /// <param name="path">Null if there is no file.</param>
    /// <exception cref="InputException">Lists every problem of the file, or else of the command line.</exception>
    public static ControllerSettings Read(string? path, Overrides flags, bool isPi)
    {
        var root = YamlFile.Parse(path is null ? "{}" : YamlFile.ReadText(path), path ?? "");
        var file = root.Mapping(
            "robot", "segment", "broker", "tls", "encoding", "port", "baud", "standby-ports", "gpio", "i2c");

        // What cannot be read is left empty or at its default. It has been reported, so no caller sees the result.
        var robot = Name(Required("robot", "cable-layer-3"));
        var segment = Name(Required("segment", "head"));
        var name = robot is null || segment is null ? null : Credentials.NameOf(robot, segment);
        var tls = file["tls"] is { IsBlank: false } section ? section : null;
        var credentials = tls is null ? null : TlsSection.Read(tls, Path.GetDirectoryName(path)!, name);
        var address = Required("broker", "mqtt://127.0.0.1:11883");
        var broker = tls is not null && credentials is null ? null : Broker(address, credentials);
        var encoding = Optional("encoding")?.Choice(Enum.GetValues<PayloadEncoding>(), RobotFile.LowerCase);
        var ports = Ports(segment, Required("port", "/dev/ttyAMA0"), StandbyPorts(file, flags));
        var baud = Baud(Optional("baud")) ?? SerialPortLine.DefaultBaud;
        var (labels, bus, pins) = HeaderSection.Read(file, flags, isPi);

        root.Problems.ThrowIfAny();
        flags.ThrowIfAny();
        var identity = new ControllerIdentity(robot!, segment!, broker!, encoding ?? PayloadEncoding.Json);
        return new ControllerSettings(path, identity, ports, baud, labels, bus, pins);

        YamlValue? Optional(string key) => flags[$"--{key}"] ?? file[key];

        YamlValue? Required(string key, string example)
        {
            if (Optional(key) is null && path is null)
            {
                flags.Report($"--{key} is missing", $"Give it as in --{key} {example}, or name a file with --config");
                return null;
            }

            return Optional(key) ?? file.Required(key, example);
        }
    }

    private static string? Name(YamlValue? value) => value is null ? null : TopicName.Read(value, LongestName);

    private static int? Baud(YamlValue? value) => (int?)value?.Number(
        $"{SerialPortLine.DefaultBaud} or {SlowestBaud}", rate => rate is SerialPortLine.DefaultBaud or SlowestBaud);

    private static BrokerAddress? Broker(YamlValue? value, Credentials? credentials)
    {
        try
        {
            return value?.Text("mqtt://HOST:PORT") is { } text
                ? BrokerAddress.Parse(text, credentials, "a bundle's 'tls' files")
                : null;
        }
        catch (InputException error)
        {
            value!.Report($"{value.Label} cannot be used", error.Message.TrimEnd('.'));
            return null;
        }
    }

    /// <summary>Standby ports on the command line replace all of the file's.</summary>
    private static List<(YamlValue Segment, YamlValue Port)> StandbyPorts(YamlMapping file, Overrides flags)
    {
        List<(YamlValue, YamlValue)> listed =
        [
            .. from item in file["standby-ports"] is { IsBlank: false } list ? list.List("a standby port") ?? [] : []
               let keys = item.Mapping("segment", "port")
               select (keys.Required("segment", "head"), keys.Required("port", "/dev/serial/by-id/NAME")),
        ];
        return flags.Pairs("--standby").ToList() is { Count: > 0 } given ? given : listed;
    }

    private static List<BusDevice> Ports(
        string? ownSegment, YamlValue? ownPort, List<(YamlValue Segment, YamlValue Port)> standby)
    {
        List<BusDevice> ports = [new(ownSegment ?? "", Device(ownPort) ?? "")];
        foreach (var (segmentValue, portValue) in standby.Take(MostStandbyPorts))
        {
            var (segment, device) = (Name(segmentValue), Device(portValue));
            if (ports.Any(port => port.Segment == segment))
            {
                segmentValue.Report($"{segment} already has a port", "Name a neighbour that this segment guards");
            }

            if (ports.Any(port => port.Device == device))
            {
                portValue.Report($"{Wording.Quote(device!)} is given twice", "Give each bus a port of its own");
            }

            ports.Add(new BusDevice(segment ?? "", device ?? ""));
        }

        if (standby.Count > MostStandbyPorts)
        {
            standby[MostStandbyPorts].Segment.Report(
                $"there are {standby.Count} standby ports", "List only the one or two neighbours that are guarded");
        }

        return ports;
    }

    private static string? Device(YamlValue? value)
    {
        const string Wanted = "a device's whole path, such as /dev/ttyAMA0";
        var text = value?.Text(Wanted);
        if (text is null || ((OperatingSystem.IsWindows() || text.StartsWith('/')) && !text.Any(char.IsControl)))
        {
            return text;
        }

        value!.Report($"{value.Label} cannot be {Wording.Quote(text)}", $"Write {Wanted}");
        return null;
    }
}
