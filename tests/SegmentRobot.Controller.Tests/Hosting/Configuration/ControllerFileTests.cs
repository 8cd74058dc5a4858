using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Controller.Hardware;
using SegmentRobot.Controller.Hosting;
using SegmentRobot.Controller.Hosting.Configuration;
using SegmentRobot.Controller.Tests.Hardware;

namespace SegmentRobot.Controller.Tests.Hosting.Configuration;

public sealed partial class ControllerFileTests : IDisposable
{
    private const string Least = "robot: r\nsegment: mid\nbroker: mqtt://127.0.0.1:11883\nport: /dev/ttyAMA0\n";

    private readonly MadeUpPi _pi = new();

    private static string Documented =>
        Example().Match(File.ReadAllText(Repository.PathOf("docs/raspberry-pi.md"))).Groups[1].Value;

    public void Dispose() => _pi.Dispose();

    [Fact]
    public void The_documented_file_is_read_and_shows_the_defaults()
    {
        WriteCredentials("mid");

        var (settings, least) = (Read(Documented), Read(Least));

        var broker = settings.Identity.Broker;
        Assert.Equal(new ControllerIdentity("cable-layer-3", "mid", broker, PayloadEncoding.Json), settings.Identity);
        Assert.Equal(("mqtts://base.local:11883", "segbot.cable-layer-3.mid"), ($"{broker}", broker.Credentials?.Name));
        Assert.Equal(["mid", "head", "tail"], settings.Ports.Select(port => port.Segment));
        Assert.Equivalent(new PiPins(), settings.Pins, strict: true);
        Assert.Equivalent(settings with { Identity = least.Identity, Ports = least.Ports }, least, strict: true);
        Assert.Equal(1, settings.I2cBus);
    }

    [Fact]
    public void Every_pin_and_address_can_be_moved()
    {
        var settings = Read(Least + """
            gpio: {chip: my-chip, direction0: 4, direction1: 7, direction2: 8, direction3: 9, heartbeat: 10,
              direct-timer: 11, mcu-reset: 12, bench-jumper: 16}
            i2c: {bus: 3, pwm: 0x41, currents: 0x4a, supply: 0X4B, tilt: 0x69}
            """);

        var pins = settings.Pins;
        Assert.Equal(
            [4, 7, 8, 9, 10, 11, 12, 16],
            [.. pins.Directions, pins.Heartbeat, pins.DirectTimer, pins.McuReset, pins.BenchJumper]);
        Assert.Equal(
            (0x41, 0x4a, 0x4b, 0x69), (pins.PwmAddress, pins.CurrentsAddress, pins.SupplyAddress, pins.TiltAddress));
        Assert.Equal(("my-chip", 3), (Assert.Single(settings.GpioLabels), settings.I2cBus));
    }

    [Fact]
    public void The_command_line_overrides_the_file()
    {
        WriteCredentials("tail");

        var settings = Read(
            Documented,
            "--segment tail --port /dev/a --standby mid=/dev/b --baud 115200 --encoding binary --pin mcu-reset=24 "
            + "--gpio-chip none --i2c-bus none");

        Assert.Equal([new BusDevice("tail", "/dev/a"), new BusDevice("mid", "/dev/b")], settings.Ports);
        Assert.Equal(("cable-layer-3", PayloadEncoding.Binary), (settings.Identity.Robot, settings.Identity.Encoding));
        Assert.Equal((115_200, 24, null), (settings.Baud, settings.Pins.McuReset, settings.I2cBus));
        Assert.Empty(settings.GpioLabels);
    }

    [Theory]
    [InlineData("bauds: 9600", "unknown key, 'bauds'. Correct it: the nearest is 'baud'")]
    [InlineData("baud: 9600", "Write 230400 or 115200")]
    [InlineData("encoding: xml", "'encoding' cannot be 'xml'")]
    [InlineData("gpio: {heartbeat: 27}", "'heartbeat' is the same as 'direct-timer'")]
    [InlineData("gpio: {heartbeat: 20, direct-timer: 20}", "'direct-timer' is the same as 'heartbeat'")]
    [InlineData("gpio: {heartbeat: 14}", "not the UART's 14 or 15")]
    [InlineData("gpio: {heartbeat: 40}", "a BCM number from 4 to 27")]
    [InlineData("gpio: {mcu-reset: 4}", "a BCM number from 9 to 27")]
    [InlineData("gpio: none", "'gpio' cannot be 'none'")]
    [InlineData("i2c: {pwm: 40}", "with the 0x")]
    [InlineData("i2c: {pwm: 0x80}", "from 0x08 to 0x77")]
    [InlineData("i2c: {currents: 0x49}", "'currents' is the same as 'supply'")]
    [InlineData("i2c: {bus: /dev/i2c-1}", "auto, none or the number of a bus")]
    [InlineData("standby-ports: [{segment: mid, port: /dev/a}]", "mid already has a port")]
    [InlineData("standby-ports: [{segment: head, port: /dev/ttyAMA0}]", "is given twice")]
    [InlineData("standby-ports: [{segment: head, port: ttyUSB0}]", "a device's whole path")]
    [InlineData("standby-ports: [{segment: head}]", "has no 'port'")]
    [InlineData("standby-ports: [{segment: a/b, port: /dev/a}]", "holds '/'")]
    [InlineData(
        "standby-ports: [{segment: a, port: /a}, {segment: b, port: /b}, {segment: c, port: /c}]", "3 standby ports")]
    public void One_mistake_gives_one_problem_with_its_line(string line, string words)
    {
        var error = Assert.Throws<InvalidFileException>(() => Read(Least + line));

        Assert.Equal(5, Assert.Single(error.Problems).Line);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void All_of_a_files_problems_are_told_at_once()
    {
        var error = Assert.Throws<InvalidFileException>(() => Read("robot: my robot\nbroker: localhost\nport:\n"));

        Assert.Matches("(?s)holds ' '.*has no 'segment'.*:2: .*HOST:PORT.*:3: 'port' has no value", error.Message);
    }

    [Theory]
    [InlineData("--baud fast", "--baud cannot be 'fast'.")]
    [InlineData("--segment +", "the name '+' holds")]
    [InlineData("--standby head", "--standby cannot be 'head'. Write SEGMENT=DEVICE.")]
    [InlineData("--pin heart=4", "the nearest is 'heartbeat'")]
    [InlineData("--pin heartbeat=22", "--pin 'heartbeat' is the same as 'mcu-reset'.")]
    public void A_wrong_option_is_not_blamed_on_the_file(string flags, string words) => Assert.Contains(
        words, Assert.Throws<InputException>(() => Read(Least, flags)).Message, StringComparison.Ordinal);

    [Fact]
    public void With_no_file_each_missing_option_is_named()
    {
        var error = Assert.Throws<InputException>(() => CommandLines.Read(_pi, "--robot", "r", "--segment", "s"));

        Assert.Matches("^--broker is missing.*--config.\n--port is missing.*$", error.Message);
    }

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    private void WriteCredentials(string segment)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var root = new CertificateRequest("CN=site", key, HashAlgorithmName.SHA256);
        root.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = root.CreateSelfSigned(from, until);
        using var issued = new CertificateRequest($"CN=segbot.cable-layer-3.{segment}", key, HashAlgorithmName.SHA256)
            .Create(authority, from, until, [1]);
        _pi.Write("/ca.crt", authority.ExportCertificatePem());
        _pi.Write("/segment.crt", issued.ExportCertificatePem());
        _pi.Write("/segment.key", key.ExportPkcs8PrivateKeyPem());
    }

    private ControllerSettings Read(string text, string flags = "")
    {
        _pi.Write("/controller.yaml", text);
        var words = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return CommandLines.Read(_pi, ["--config", _pi.PathOf("/controller.yaml"), .. words]);
    }
}
