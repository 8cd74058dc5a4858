using System.CommandLine;
using SegmentRobot.Contracts;
using SegmentRobot.Controller.Hardware.Linux;

namespace SegmentRobot.Controller.Hosting.Configuration;

/// <summary>The options of the controller and of the doctor. Each overrides one key of the file.</summary>
internal sealed class ControllerFlags
{
    public const string DefaultFile = "/etc/segbot/controller.yaml";

    private readonly Option<string> _file =
        Flag<string>("--config", "FILE", $"The configuration. By default {DefaultFile}, if it exists.");

    private readonly Option<string>[] _single =
    [
        Flag<string>("--robot", "NAME", "The robot's name, as in its robot file."),
        Flag<string>("--segment", "NAME", "The segment that this computer is in."),
        Flag<string>("--broker", "mqtt://HOST:PORT", "The supervisor's broker; mqtts:// with a bundle."),
        Flag<string>("--encoding", "json|binary", "How messages are sent."),
        Flag<string>("--port", "DEVICE", "The serial port on this segment's own bus."),
        Flag<string>("--baud", "N", "The rate of every bus: 230400 or 115200."),
        Flag<string>("--gpio-chip", "auto|none|LABEL", "The GPIO chip. Auto is the header's on a Pi, and else none."),
        Flag<string>("--i2c-bus", "auto|none|N", "The I2C bus. Auto is 1 on a Pi, and else none."),
    ];

    private readonly Option<string[]>[] _keyed =
    [
        Flag<string[]>("--standby", "SEGMENT=DEVICE", "The port on a guarded segment's bus. Give it once for each."),
        Flag<string[]>("--pin", "NAME=N", $"Moves a pin: {string.Join(", ", HeaderSection.PinNames)}."),
    ];

    public ControllerFlags(Command command)
    {
        foreach (var option in (Option[])[_file, .. _single, .. _keyed])
        {
            command.Options.Add(option);
        }
    }

    /// <exception cref="InputException">The file or an option is wrong, or a setting is missing.</exception>
    public ControllerSettings Read(ParseResult parsed, SystemFiles system)
    {
        var overrides = new Overrides();
        foreach (var option in _single)
        {
            overrides.Add(option.Name, parsed.GetValue(option));
        }

        foreach (var option in _keyed)
        {
            overrides.AddPairs(option.Name, option.HelpName!, parsed.GetValue(option) ?? []);
        }

        var file = parsed.GetValue(_file) ?? (system.Exists(DefaultFile) ? DefaultFile : null);
        return file is ""
            ? throw new InputException("--config is empty. Name a file.")
            : ControllerFile.Read(file, overrides, isPi: system.PiModel is not null);
    }

    private static Option<T> Flag<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };
}
