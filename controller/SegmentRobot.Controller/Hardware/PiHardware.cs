using System.Device.Gpio;
using System.Device.I2c;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Controller.Hardware;

/// <summary>
/// All that is on a Pi's pins and I2C bus, for the control thread alone. No method throws for a chip that fails, or
/// waits for it: the chip is opened again later.
/// </summary>
internal sealed class PiHardware : IDisposable
{
    /// <summary>A converter that has failed twice running is asked only this often: each try takes time.</summary>
    private const int ReadingsBetweenTries = 10;

    private readonly GpioController? _gpio;
    private readonly Func<PiReport>? _sensors;
    private readonly HeaderPin _heartbeat;
    private readonly HeaderPin _mcuReset;
    private readonly HeaderPin _jumper;
    private readonly Reopening<BridgeOutputs> _outputs;
    private readonly Reopening<Converter> _currents;
    private readonly Reopening<Converter> _supply;
    private bool _beat;
    private bool _isDisposed;
    private long _missedReadings;

    /// <param name="gpio">Disposed with this object. Null on a computer that has none.</param>
    /// <param name="openI2c">Opens an address on the bus. Null on a computer that has none.</param>
    /// <param name="sensors">Gives the latest readings of the slow sensors, without waiting for them.</param>
    public PiHardware(
        GpioController? gpio,
        Func<int, I2cDevice>? openI2c,
        PiPins pins,
        Func<PiReport>? sensors = null,
        ILogger? log = null)
    {
        log ??= NullLogger.Instance;
        (_gpio, _sensors) = (gpio, sensors);
        _heartbeat = new HeaderPin(gpio, pins.Heartbeat, PinMode.Output, log);
        _mcuReset = new HeaderPin(gpio, pins.McuReset, PinMode.Output, log);
        _jumper = new HeaderPin(gpio, pins.BenchJumper, PinMode.InputPullUp, log);
        _outputs = new Reopening<BridgeOutputs>(
            gpio is null || openI2c is null
                ? null
                : () => new BridgeOutputs(openI2c(pins.PwmAddress), gpio, pins.Directions),
            new ChipHealth($"The PCA9685 at 0x{pins.PwmAddress:x2}", log));
        _currents = ConverterAt(pins.CurrentsAddress);
        _supply = ConverterAt(pins.SupplyAddress);
        Direct = new DirectDrive(
            _outputs, _currents, _supply, new HeaderPin(gpio, pins.DirectTimer, PinMode.Output, log));

        // The last process may have died while it held the line.
        HoldMcuInReset(false);

        Reopening<Converter> ConverterAt(int address) => new(
            openI2c is null ? null : () => new Converter(openI2c(address)),
            new ChipHealth($"The ADS1115 at 0x{address:x2}", log));
    }

    public DirectDrive Direct { get; }

    public bool IsBenchJumperSet => _jumper.Read() == false;

    /// <summary>An injection point: it stands between the load cell and everyone who reads it.</summary>
    public Func<double, double>? FalsifyTension { get; set; }

    /// <summary>An injection point: the reset line stays pulled, whatever else is asked of it.</summary>
    public bool KeepsMcuInReset
    {
        get;
        set
        {
            if (field != value)
            {
                field = value;
                HoldMcuInReset(false);
            }
        }
    }

    /// <summary>Toggles the heartbeat pin.</summary>
    public void Beat() => _heartbeat.Write(_beat = !_beat);

    public void HoldMcuInReset(bool held) => _mcuReset.Write(held || KeepsMcuInReset);

    /// <summary>The Pi's load cell, which reads about -50 N when dead. Null if its converter does not answer.</summary>
    public double? ReadTensionNewtons()
    {
        var isDue = _missedReadings < 2 || _missedReadings % ReadingsBetweenTries == 0;
        if (isDue && _supply.Try(0, static (chip, _) => chip.ReadNewtons(), out var newtons))
        {
            _missedReadings = 0;
            return FalsifyTension?.Invoke(newtons) ?? newtons;
        }

        _missedReadings++;
        return null;
    }

    /// <summary>A value that no sensor gives is left out. The report is shared, and must not be changed.</summary>
    public PiReport Report() => _sensors?.Invoke() ?? PiSensors.Nothing;

    public void Dispose()
    {
        if (_isDisposed)
        {
            return;
        }

        _isDisposed = true;
        Direct.Release();
        KeepsMcuInReset = false;
        HoldMcuInReset(false);
        _outputs.Dispose();
        _currents.Dispose();
        _supply.Dispose();
        _gpio?.Dispose();
    }
}
