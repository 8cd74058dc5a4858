using SegmentRobot.Avr.Modbus;
using SegmentRobot.Avr.Registers;
using SegmentRobot.Plant.Chips;

namespace SegmentRobot.Plant.Tests.Chips.Firmware;

/// <summary>Noise seldom gets past a request's length check, so these are sound but for a field or two.</summary>
public sealed class ModbusParserTests
{
    private const int Requests = 600;

    private static readonly ModbusFunction[] Functions = Enum.GetValues<ModbusFunction>();

    private static readonly Register[] Registers = Enum.GetValues<Register>();

    private static readonly int[] Edges = [0, 1, 123, 125, 126, Twin.RegisterFile.Count, 0x100, 0x8001, 0xFFFF];

    private readonly Random _random = new(13);

    [Fact]
    public void The_firmware_and_its_twin_take_and_refuse_the_same_requests_and_store_the_same()
    {
        var (firmware, twin) = (new ChipRig(ChipKind.EmulatedInVirtualTime), new ChipRig(ChipKind.Twin));
        HashSet<(ModbusFunction, ModbusError?)> seen = [];
        for (var round = 0; round < Requests; round++)
        {
            var request = NextRequest();
            var reply = firmware.Ask(request);

            Assert.True(ModbusFrame.IsIntact(reply), $"No sound reply to {Convert.ToHexString(request)}");
            Assert.Equal(Summary(request, twin.Ask(request)), Summary(request, reply));
            seen.Add(((ModbusFunction)request[1], reply[1] == request[1] ? null : (ModbusError)reply[2]));
        }

        Assert.Equal(
            twin.Read(Register.CurrentOffset0, Chip.CalibrationLength),
            firmware.Read(Register.CurrentOffset0, Chip.CalibrationLength));
        Assert.True(firmware.AllOff);

        ModbusError?[] outcomes = [null, ModbusError.IllegalAddress, ModbusError.IllegalValue];
        Assert.Superset(
            Functions.SelectMany(function => outcomes.Select(outcome => (function, outcome))).ToHashSet(), seen);
    }

    /// <summary>Leaves out the values that were read, since the two chips' clocks and measurements differ.</summary>
    private static string Summary(byte[] request, byte[] reply) =>
        $"{Convert.ToHexString(request)} gets {reply.Length} bytes: " + Convert.ToHexString(
            reply is [_, (byte)ModbusFunction.WriteSingleRegister or (byte)ModbusFunction.WriteMultipleRegisters, ..]
                ? reply
                : [.. reply.Take(3)]);

    private static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];

    private byte[] NextRequest()
    {
        var function = Functions[_random.Next(Functions.Length)];
        byte[] body = function switch
        {
            ModbusFunction.WriteSingleRegister => [.. NextAddress(), .. NextValue()],
            ModbusFunction.WriteMultipleRegisters => NextWrite(),
            ModbusFunction.ReadWriteMultipleRegisters => [.. NextRead(), .. NextWrite()],
            _ => NextRead(),
        };
        body = _random.Next(16) switch
        {
            0 => body[.._random.Next(body.Length)],
            1 => [.. body, 0],
            _ => body,
        };

        byte[] frame = [Chip.Unit, (byte)function, .. body, 0, 0];
        ModbusFrame.Seal(frame, frame.Length - ModbusFrame.CrcLength);
        return frame;
    }

    private byte[] NextRead() => [.. NextAddress(), .. Word(Mostly(_random.Next(1, 9)))];

    private byte[] NextWrite()
    {
        var count = _random.Next(8) == 0 ? _random.Next(Chip.CommandLength + 3) : _random.Next(1, 3);
        var values = Enumerable.Range(0, count).SelectMany(_ => NextValue());
        return [.. NextAddress(), .. Word(Mostly(count)), (byte)Mostly(2 * count), .. values];
    }

    private byte[] NextAddress() => Word(Mostly(_random.Next(3) == 0
        ? (int)Register.CurrentOffset0 + _random.Next(-1, Chip.CalibrationLength + 1)
        : (int)Registers[_random.Next(Registers.Length)] + _random.Next(2)));

    private byte[] NextValue() => Word(Mostly(_random.Next(20)));

    private int Mostly(int sound) => _random.Next(8) == 0 ? Edges[_random.Next(Edges.Length)] : sound;
}
