using System.Buffers.Binary;

namespace SegmentRobot.Avr.Modbus;

internal enum ModbusFunction : byte
{
    ReadHoldingRegisters = 3,
    ReadInputRegisters = 4,
    WriteSingleRegister = 6,
    WriteMultipleRegisters = 16,
    ReadWriteMultipleRegisters = 23,
}

internal enum ModbusError : byte
{
    IllegalFunction = 1,
    IllegalAddress = 2,
    IllegalValue = 3,
    Busy = 6,
}

/// <summary>The framing of Modbus RTU: big-endian words, and a CRC that is sent low byte first.</summary>
internal static class ModbusFrame
{
    public const int MaxLength = 256;
    public const int CrcLength = 2;

    /// <summary>Set in the function code of a reply that carries an error.</summary>
    public const byte ErrorBit = 0x80;

    private static readonly ushort[] CrcTable = [.. Enumerable.Range(0, 256).Select(CrcOfByte)];

    public static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        ushort crc = 0xFFFF;
        foreach (var value in bytes)
        {
            crc = Add(crc, value);
        }

        return crc;
    }

    /// <summary>Appends the CRC to the first <paramref name="length"/> bytes, and returns the frame's length.</summary>
    public static int Seal(Span<byte> buffer, int length)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(buffer[length..], Crc(buffer[..length]));
        return length + CrcLength;
    }

    /// <summary>A frame followed by its own CRC has the CRC 0.</summary>
    public static bool IsIntact(ReadOnlySpan<byte> frame) => frame.Length >= 2 + CrcLength && Crc(frame) == 0;

    /// <summary>The length of the intact frame that the bytes begin with, if they do.</summary>
    public static int? LengthOfFirst(ReadOnlySpan<byte> bytes)
    {
        ushort crc = 0xFFFF;
        for (var length = 1; length <= bytes.Length; length++)
        {
            crc = Add(crc, bytes[length - 1]);
            if (crc == 0 && length >= 2 + CrcLength)
            {
                return length;
            }
        }

        return null;
    }

    public static ushort WordAt(ReadOnlySpan<byte> frame, int offset) =>
        BinaryPrimitives.ReadUInt16BigEndian(frame[offset..]);

    public static void ReadWords(ReadOnlySpan<byte> bytes, Span<ushort> words)
    {
        for (var index = 0; index < words.Length; index++)
        {
            words[index] = WordAt(bytes, 2 * index);
        }
    }

    /// <summary>Writes the words from <paramref name="offset"/> on, and returns the offset behind them.</summary>
    public static int WriteWords(Span<byte> frame, int offset, params ReadOnlySpan<ushort> words)
    {
        foreach (var word in words)
        {
            BinaryPrimitives.WriteUInt16BigEndian(frame[offset..], word);
            offset += 2;
        }

        return offset;
    }

    private static ushort Add(ushort crc, byte value) => (ushort)((crc >> 8) ^ CrcTable[(byte)(crc ^ value)]);

    private static ushort CrcOfByte(int value)
    {
        for (var bit = 0; bit < 8; bit++)
        {
            value = (value & 1) == 0 ? value >> 1 : (value >> 1) ^ 0xA001;
        }

        return (ushort)value;
    }
}
