using System.Device.Gpio;
using System.Runtime.CompilerServices;

namespace SegmentRobot.Controller.Hardware;

/// <summary>
/// Writes straight to the driver. The library's own write allocates 40 bytes to remember the level for a later change
/// of the pin's mode, and our outputs stay outputs.
/// </summary>
internal sealed class LeanGpio : GpioController
{
    private readonly GpioDriver _driver;

    public LeanGpio(GpioDriver driver)
        : base(driver) => _driver = driver;

    public override void Write(int pinNumber, PinValue value) => WriteTo(
        IsPinOpen(pinNumber) ? _driver : throw new InvalidOperationException($"Pin {pinNumber} is not open."),
        pinNumber,
        value);

    /// <summary>Every driver overrides this method, but it is protected.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(Write))]
    private static extern void WriteTo(GpioDriver driver, int pinNumber, PinValue value);
}
