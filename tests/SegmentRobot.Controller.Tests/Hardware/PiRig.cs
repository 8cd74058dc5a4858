using System.Device.I2c;
using SegmentRobot.Avr.Registers;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Controller.Hardware;
using SegmentRobot.Plant;
using SegmentRobot.Plant.Electronics;
using SegmentRobot.Plant.Faults;
using SegmentRobot.Plant.Pi;

namespace SegmentRobot.Controller.Tests.Hardware;

/// <summary>A two-segment robot in virtual time, and the Pi of its tail, which has the feeder.</summary>
internal sealed class PiRig : IDisposable
{
    public const int Tail = 1;
    public const int Feeder = 2;
    public const int Spare = 3;

    public static readonly RobotDefinition Definition = RobotFile.Load(Repository.RobotFile(2));

    public CommandBlock Command = new() { Epoch = 5, TensionDecinewtons = 250, ReleaseDecinewtons = 1000 };
    public StatusBlock Status;

    private TimeSpan _now;

    public PiRig()
    {
        Robot = new SimulatedRobot(Definition, seed: 1, () => _now);
        Command.Route = Board.Relays.Route;
        Hardware = Start();
    }

    public SimulatedRobot Robot { get; }

    public PiHardware Hardware { get; private set; }

    public PiHeader Header => Robot.Pi(Tail);

    public SegmentBoard Board => Robot.Boards[Tail];

    public bool AllOff => Board.Bridges.All(bridge => bridge.Duty is null) && !Board.ClutchPowered;

    /// <summary>Sees each transfer's address and what was read, and may spoil it or throw.</summary>
    public Action<int, Span<byte>>? Tap { get; set; }

    public static void FailIf(bool isSilent)
    {
        if (isSilent)
        {
            throw new IOException("No acknowledgement.");
        }
    }

    /// <summary>The process is killed, with no chance to tidy up, and another one starts.</summary>
    public void Restart() => Hardware = Start();

    public I2cDevice OpenI2c(int address) => new TappedDevice(Header.OpenI2c(address), this);

    public void Inject(Part part, Fault fault) => Robot.Inject(new Component(Tail, part), fault);

    public void Drive(short millimetresPerSecond, ushort limitMilliamperes = 1800)
    {
        Command.Bridges[0] = new BridgeCommand(BridgeMode.SpeedByLeftEncoder, millimetresPerSecond, limitMilliamperes);
        Command.Bridges[1] = Command.Bridges[0] with { Mode = BridgeMode.SpeedByRightEncoder };
    }

    public void Lay(short millimetresPerSecond)
    {
        Drive(millimetresPerSecond);
        Command.Bridges[Feeder] = new BridgeCommand(BridgeMode.Tension, millimetresPerSecond, 2800);
        Command.Options = CommandOptions.CloseClutch;
    }

    public bool Exchange()
    {
        Command.ExternalDecinewtons = (short)(10 * Hardware.ReadTensionNewtons() ?? 0);
        return Hardware.Direct.Exchange(Command, out Status);
    }

    public void Run(int milliseconds, Action? watch = null)
    {
        for (var passed = 0; passed < milliseconds; passed += 20)
        {
            Assert.True(Exchange());
            Pass(20);
            watch?.Invoke();
        }
    }

    public void Pass(int milliseconds)
    {
        _now += TimeSpan.FromMilliseconds(milliseconds);
        Robot.CatchUp();
    }

    public void Dispose() => Hardware.Dispose();

    private PiHardware Start() => new(new LeanGpio(Header.OpenGpio()), OpenI2c, new PiPins());

    private sealed class TappedDevice(I2cDevice device, PiRig rig) : I2cDevice
    {
        public override I2cConnectionSettings ConnectionSettings => device.ConnectionSettings;

        public override void Read(Span<byte> buffer) => WriteRead([], buffer);

        public override void Write(ReadOnlySpan<byte> buffer) => WriteRead(buffer, []);

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            device.WriteRead(writeBuffer, readBuffer);
            rig.Tap?.Invoke(ConnectionSettings.DeviceAddress, readBuffer);
        }
    }
}
