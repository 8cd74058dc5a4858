using System.Buffers;
using System.Collections;
using System.Globalization;
using System.Text;
using Google.Protobuf;

namespace SegmentRobot.Contracts.Mqtt;

/// <summary>
/// Writes the very bytes that <see cref="JsonFormatter"/> does with default values shown, several times faster. A
/// message with anything unusual in it is left to that formatter.
/// </summary>
internal sealed class QuickJsonWriter
{
    private const int LongestNumber = 32;

    private static readonly SearchValues<char> NeedNoEscape =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 .,:;-_()");

    [ThreadStatic]
    private static QuickJsonWriter? OfThread;

    private readonly ArrayBufferWriter<byte> _text = new();

    /// <summary>Null if the message is left to the library.</summary>
    public static byte[]? Write(IMessage message)
    {
        var writer = OfThread ??= new QuickJsonWriter();
        writer._text.ResetWrittenCount();
        return writer.Message(message, MessageShape.Of(message.Descriptor)) ? writer._text.WrittenSpan.ToArray() : null;
    }

    private bool Message(IMessage message, MessageShape shape)
    {
        var isFirst = true;
        Put("{"u8);
        foreach (var field in shape.Fields)
        {
            if (!field.HasPresence || field.Accessor.HasValue(message))
            {
                Separate(ref isFirst);
                Quote(field.JsonName);
                Put(": "u8);
                if (!Field(message, field))
                {
                    return false;
                }
            }
        }

        return Put(" }"u8) && shape.IsPlain;
    }

    private bool Field(IMessage message, FieldShape field) => field switch
    {
        { Real: { } real } => Real(real.Get(message)),
        { Whole: { } whole } => Number(whole.Get(message), ""),
        { Truth: { } truth } => Truth(truth.Get(message)),
        { IsMap: true } => Map((IDictionary)field.Accessor.GetValue(message), field),
        { IsList: true } => List((IList)field.Accessor.GetValue(message), field),
        _ => Value(field.Accessor.GetValue(message), field),
    };

    private bool List(IList list, FieldShape field)
    {
        var isFirst = true;
        Put("["u8);
        for (var index = 0; index < list.Count; index++)
        {
            if (!(Separate(ref isFirst) && Value(list[index]!, field)))
            {
                return false;
            }
        }

        return Put(" ]"u8);
    }

    private bool Map(IDictionary map, FieldShape field)
    {
        var isFirst = true;
        Put("{"u8);
        foreach (DictionaryEntry entry in map)
        {
            if (!(Separate(ref isFirst) && Value(entry.Key, field) && Put(": "u8) && Value(entry.Value!, field)))
            {
                return false;
            }
        }

        return Put(" }"u8);
    }

    private bool Value(object value, FieldShape field) => value switch
    {
        double number => Real(number),
        bool truth => Truth(truth),
        uint whole => Number(whole, ""),
        string text => Text(text),
        Enum => Choice(value, field),
        IMessage inner => Message(inner, field.Inner),
        _ => false,
    };

    private bool Truth(bool truth) => Put(truth ? "true"u8 : "false"u8);

    private bool Real(double number) => double.IsFinite(number) && (Decimals(number) || Number(number, "r"));

    /// <summary>Most readings have few decimals, and need no search for their shortest digits.</summary>
    private bool Decimals(double number)
    {
        const int Scale = 10_000;
        var size = Math.Abs(number);
        var scaled = size < int.MaxValue ? (long)Math.Round(size * Scale) : -1;
        if ((double)scaled / Scale != size)
        {
            return false;
        }

        var (whole, rest) = Math.DivRem(scaled, Scale);
        Put(double.IsNegative(number) ? "-"u8 : []);
        Number(whole, "");
        Put(rest > 0 ? "."u8 : []);
        for (long unit = Scale / 10; rest > 0; (rest, unit) = (rest % unit, unit / 10))
        {
            Put([(byte)('0' + (rest / unit))]);
        }

        return true;
    }

    private bool Number<T>(T number, string format)
        where T : IUtf8SpanFormattable
    {
        var fits = number.TryFormat(_text.GetSpan(LongestNumber), out var length, format, CultureInfo.InvariantCulture);
        _text.Advance(length);
        return fits;
    }

    private bool Text(string text)
    {
        Put("\""u8);
        Encoding.UTF8.GetBytes(text, _text);
        return Put("\""u8) && !text.AsSpan().ContainsAnyExcept(NeedNoEscape);
    }

    private bool Choice(object value, FieldShape field)
    {
        foreach (var choice in field.Choices)
        {
            if (choice.Value.Equals(value))
            {
                return Quote(choice.Name);
            }
        }

        return false;
    }

    private bool Separate(ref bool isFirst)
    {
        Put(isFirst ? " "u8 : ", "u8);
        isFirst = false;
        return true;
    }

    private bool Quote(ReadOnlySpan<byte> name) => Put("\""u8) && Put(name) && Put("\""u8);

    /// <summary>Gives true, so that it chains with the steps that may give up.</summary>
    private bool Put(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(_text.GetSpan(bytes.Length));
        _text.Advance(bytes.Length);
        return true;
    }
}
