using SegmentRobot.Controller.Hosting.Configuration;

namespace SegmentRobot.Formats.Tests.Files;

public sealed class ControllerFileProperties : IDisposable
{
    private const string Sound = """
        robot: cable-layer-3
        segment: mid
        broker: mqtt://127.0.0.1:11883
        encoding: binary
        port: /dev/ttyAMA0
        baud: 115200
        standby-ports: [{segment: head, port: /dev/ttyUSB0}, {segment: tail, port: /dev/ttyUSB1}]
        gpio: {chip: auto, direction0: 5, direction1: 6, heartbeat: 17, mcu-reset: 22, bench-jumper: 4}
        i2c: {bus: 1, pwm: 0x40, currents: 0x48, supply: 0x49, tilt: 0x68}
        """;

    private readonly ScratchFolder _scratch = new();
    private readonly string _path;

    public ControllerFileProperties() => _path = Saving.Plain.Write(_scratch.PathOf("controller.yaml"), Sound);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_file_with_any_value_changed_shares_no_pin_address_or_port_or_is_refused() => Mutation
        .Of([Document.Of(Sound)])
        .AreReadOrRefused(300, each => AssertSound(Saving.Plain.Write(_path, $"{each.Result}"), new()));

    [Fact]
    public void So_it_is_with_any_options_laid_over_the_file() => Gen
        .Select(
            Gen.OneOf("--pin", "--standby", "--port", "--segment", "--broker", "--baud", "--i2c-bus"),
            Texts.Spliced(["heartbeat=18", "head=/dev/x", "/dev/ttyUSB0", "1", "mid"], "=", "5", "-", "/", "0x", "mid"))
        .AreReadOrRefused(400, each =>
        {
            var flags = new Overrides();
            if (each is ("--pin" or "--standby", var pair))
            {
                flags.AddPairs(each.Item1, "NAME=VALUE", [pair]);
            }
            else
            {
                flags.Add(each.Item1, each.Item2);
            }

            AssertSound(_path, flags);
        });

    private static void AssertSound(string path, Overrides flags)
    {
        var settings = ControllerFile.Read(path, flags, isPi: true);

        var pins = settings.Pins;
        int[] numbers = [.. pins.Directions, pins.Heartbeat, pins.DirectTimer, pins.McuReset, pins.BenchJumper];
        Assert.Distinct([.. numbers, pins.PwmAddress, pins.CurrentsAddress, pins.SupplyAddress, pins.TiltAddress]);
        Assert.All(numbers, pin => Assert.InRange(pin, 4, 27));
        Assert.Distinct(settings.Ports.Select(port => port.Device));
        Assert.Distinct(settings.Ports.Select(port => port.Segment));
    }
}
