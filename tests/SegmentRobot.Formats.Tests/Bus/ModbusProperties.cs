using SegmentRobot.Avr.Modbus;
using SegmentRobot.Avr.Registers;

namespace SegmentRobot.Formats.Tests.Bus;

/// <summary>The master's side. The conformance suite throws noise at the firmware's side and the twin's.</summary>
public sealed class ModbusProperties
{
    private static readonly Gen<ushort[]> Words = Gen.UShort.Array[1, 125];

    [Fact]
    public void Any_registers_are_read_back() => Words
        .SelectMany(words => ScriptedLine.Answering(ReplyWith(words)).Select(line => (words, line)))
        .Always(300, each =>
        {
            var read = new ushort[each.words.Length];
            Assert.Equal(ModbusOutcome.Done, new ModbusMaster(each.line, Chip.Unit).Read(0, read));
            Assert.Equal(each.words, read);
        });

    [Fact]
    public void A_burst_of_up_to_16_wrong_bits_is_garbled_and_changes_no_value() => (
        from words in Words
        let reply = ReplyWith(words)
        from at in Gen.Int[0, reply.Length - 2]
        from burst in Gen.Int[1, ushort.MaxValue]
        from line in ScriptedLine.Answering(
            [.. reply[..at], (byte)(reply[at] ^ burst), (byte)(reply[at + 1] ^ (burst >> 8)), .. reply[(at + 2)..]])
        select (words.Length, line))
        .Always(500, each => AssertNothingRead(each.line, each.Length));

    [Fact]
    public void Noise_of_any_length_is_garbled_and_changes_no_value() => Gen.Byte.Array[1, 700]
        .SelectMany(ScriptedLine.Answering)
        .Select(Gen.Int[1, 125])
        .Always(300, each => AssertNothingRead(each.Item1, each.Item2));

    [Fact]
    public void Any_command_comes_back_from_its_registers() => Gen.UShort.Array[Chip.CommandLength].Always(100, words =>
    {
        var written = new ushort[words.Length];
        CommandBlock.Read(words).Write(written);
        Assert.Equal(words, written);
    });

    [Fact]
    public void Any_status_comes_back_from_its_registers() => Gen.UShort.Array[Chip.StatusLength].Always(100, words =>
    {
        var written = new ushort[words.Length];
        StatusBlock.Read(words).Write(written);
        Assert.Equal(words, written);
    });

    private static void AssertNothingRead(ScriptedLine line, int count)
    {
        var read = new ushort[count];
        Assert.Equal(ModbusOutcome.Garbled, new ModbusMaster(line, Chip.Unit).Read(0, read));
        Assert.Equal(new ushort[count], read);
    }

    private static byte[] ReplyWith(ushort[] words)
    {
        byte[] frame =
        [
            Chip.Unit, (byte)ModbusFunction.ReadHoldingRegisters, (byte)(2 * words.Length),
            .. words.SelectMany(word => new[] { (byte)(word >> 8), (byte)word }), 0, 0,
        ];
        ModbusFrame.Seal(frame, frame.Length - ModbusFrame.CrcLength);
        return frame;
    }
}
