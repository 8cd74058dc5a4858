using System.Device.I2c;
using Microsoft.Extensions.Logging;
using SegmentRobot.Avr.Modbus;
using SegmentRobot.Controller.Hardware;
using SegmentRobot.Controller.Hardware.Linux;
using SegmentRobot.Controller.Hosting.Configuration;

namespace SegmentRobot.Controller.Hosting;

/// <summary>
/// Opens the devices that the settings name. One that is missing is logged and done without, since a controller with
/// only a serial port still drives its ATmega.
/// </summary>
internal sealed partial class PiDevices : IDisposable
{
    private readonly Dictionary<string, WatchedPort> _ports;
    private readonly PiSensors _sensors;

    public PiDevices(ControllerSettings settings, Computer computer, ILogger log)
    {
        var openI2c = I2cOf(settings.I2cBus, computer, log);
        Func<I2cDevice>? openTilt = openI2c is null ? null : () => openI2c(settings.Pins.TiltAddress);
        _sensors = new PiSensors(computer.Files, openTilt, TimeProvider.System, log);
        Hardware = new PiHardware(
            OpenGpio(settings.GpioLabels, computer, log), openI2c, settings.Pins, _sensors.Latest, log);
        _ports = settings.Ports.ToDictionary(
            port => port.Segment, port => new WatchedPort(port.Segment, port.Device, settings.Baud, log));
        var buses = _ports.ToDictionary(port => port.Key, ISerialLine (port) => port.Value);
        Ports = new PiPorts(settings.Identity.Segment, buses, Hardware);
    }

    public PiHardware Hardware { get; }

    public PiPorts Ports { get; }

    public void Dispose()
    {
        Hardware.Dispose();
        _sensors.Dispose();
        foreach (var port in _ports.Values)
        {
            port.Dispose();
        }
    }

    private static Func<int, I2cDevice>? I2cOf(int? bus, Computer computer, ILogger log)
    {
        if (bus is { } number)
        {
            return address => computer.OpenI2c(number, address);
        }

        LogNoI2c(log);
        return null;
    }

    private static LeanGpio? OpenGpio(IReadOnlyList<string> labels, Computer computer, ILogger log)
    {
        if (labels.Count == 0)
        {
            LogNoGpio(log, LogLevel.Information, "");
            return null;
        }

        try
        {
            var library = computer.Gpio();
            var chip = library.Find(labels);
            var gpio = new LeanGpio(library.OpenChip(chip.Id));
            LogGpio(log, chip.Name, chip.Label, library.Name);
            return gpio;
        }
        catch (Exception error) when (ChipHealth.IsFailure(error))
        {
            LogNoGpio(log, LogLevel.Error, $" {error.Message}");
            return null;
        }
    }

    [LoggerMessage(LogLevel.Information, "Using {Chip} ({Label}) through {Library}.")]
    private static partial void LogGpio(ILogger log, string chip, string label, string library);

    [LoggerMessage("Running without GPIO: no heartbeat, no reset of the ATmega and no direct path.{Cause}")]
    private static partial void LogNoGpio(ILogger log, LogLevel level, string cause);

    [LoggerMessage(LogLevel.Information, "Running without I2C: no direct path, no second load cell and no tilt.")]
    private static partial void LogNoI2c(ILogger log);
}
