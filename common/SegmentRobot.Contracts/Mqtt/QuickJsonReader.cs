using System.Collections;
using System.Text;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace SegmentRobot.Contracts.Mqtt;

/// <summary>
/// Reads protobuf's JSON as programs usually write it, straight from UTF-8 and several times faster than
/// <see cref="JsonParser"/>. It refuses nothing: whatever is unusual or wrong is left for that parser to judge.
/// </summary>
internal static class QuickJsonReader
{
    private const int MostExactDigits = 15;

    private static readonly object True = true;
    private static readonly object False = false;

    /// <summary>Null if the text is left to the library.</summary>
    public static IMessage? Read(ReadOnlySpan<byte> utf8, MessageShape shape)
    {
        try
        {
            var json = new Utf8JsonReader(utf8);
            return json.Read() && Message(ref json, shape) is { } message && !json.Read() ? message : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static IMessage? Message(ref Utf8JsonReader json, MessageShape shape)
    {
        if (json.TokenType != JsonTokenType.StartObject || !shape.IsPlain)
        {
            return null;
        }

        var (message, next, oneofs) = (shape.Create(), 0, 0UL);
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            if (json.ValueIsEscaped)
            {
                return null;
            }

            // A newer sender may add fields.
            var field = Find(json.ValueSpan, shape.Fields, ref next);
            var oneof = field?.OneofBit ?? 0;
            if ((oneofs & oneof) != 0 || !json.Read()
                || !(field is null ? Skip(ref json) : Field(ref json, field, message)))
            {
                return null;
            }

            oneofs |= oneof;
        }

        return message;
    }

    /// <summary>The library refuses a number out of range or half a character even in a field that it skips.</summary>
    private static bool Skip(ref Utf8JsonReader json)
    {
        var depth = json.CurrentDepth;
        while (json.TokenType == JsonTokenType.Number ? Finite(ref json) is not null : !json.ValueIsEscaped)
        {
            if (json.CurrentDepth == depth
                && json.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
            {
                return true;
            }

            json.Read();
        }

        return false;
    }

    /// <param name="next">Where to look first, since fields mostly come in order.</param>
    private static FieldShape? Find(ReadOnlySpan<byte> name, FieldShape[] fields, ref int next)
    {
        for (var tried = 0; tried < fields.Length; tried++)
        {
            next = next == fields.Length ? 0 : next;
            var field = fields[next++];
            if (name.SequenceEqual(field.JsonName) || name.SequenceEqual(field.ProtoName))
            {
                return field;
            }
        }

        return null;
    }

    private static bool Field(ref Utf8JsonReader json, FieldShape field, IMessage message)
    {
        if (field.IsList)
        {
            return json.TokenType == JsonTokenType.StartArray
                && List(ref json, field, (IList)field.Accessor.GetValue(message));
        }

        if (field.IsMap)
        {
            return json.TokenType == JsonTokenType.StartObject
                && Map(ref json, field, (IDictionary)field.Accessor.GetValue(message));
        }

        return Single(ref json, field, message);
    }

    private static bool Single(ref Utf8JsonReader json, FieldShape field, IMessage message)
    {
        var isNumber = json.TokenType == JsonTokenType.Number;
        if (isNumber && field.Real is { } real && Finite(ref json) is { } number)
        {
            real.Set(message, number);
        }
        else if (isNumber && field.Whole is { } count && json.TryGetUInt32(out var whole))
        {
            count.Set(message, whole);
        }
        else if (Value(ref json, field) is { } value)
        {
            field.Accessor.SetValue(message, value);
        }
        else
        {
            return false;
        }

        return true;
    }

    private static bool List(ref Utf8JsonReader json, FieldShape field, IList list)
    {
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            if (Value(ref json, field) is not { } value)
            {
                return false;
            }

            list.Add(value);
        }

        return true;
    }

    private static bool Map(ref Utf8JsonReader json, FieldShape field, IDictionary map)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            if (Text(ref json) is not { } key || !json.Read() || Value(ref json, field) is not { } value)
            {
                return false;
            }

            map[key] = value;
        }

        return true;
    }

    private static object? Value(ref Utf8JsonReader json, FieldShape field) => (field.Type, json.TokenType) switch
    {
        (FieldType.Double, JsonTokenType.Number) => Finite(ref json),
        (FieldType.UInt32, JsonTokenType.Number) => json.TryGetUInt32(out var whole) ? whole : null,
        (FieldType.Bool, JsonTokenType.True) => True,
        (FieldType.Bool, JsonTokenType.False) => False,
        (FieldType.String, JsonTokenType.String) => Text(ref json),
        (FieldType.Enum, JsonTokenType.String) => Choice(json.ValueSpan, field),
        (FieldType.Message, JsonTokenType.StartObject) => Message(ref json, field.Inner),
        _ => null,
    };

    private static double? Finite(ref Utf8JsonReader json) =>
        FewDigits(json.ValueSpan) ?? (json.TryGetDouble(out var number) && double.IsFinite(number) ? number : null);

    /// <summary>
    /// Most readings are short and have no exponent. Their digits and their power of ten are both exact as doubles, so
    /// the quotient is rounded as a parser would round it.
    /// </summary>
    private static double? FewDigits(ReadOnlySpan<byte> number)
    {
        var isNegative = number[0] == '-';
        var (digits, scale, isFraction) = (0L, 1L, false);
        foreach (var symbol in number[(isNegative ? 1 : 0)..])
        {
            if (symbol == '.')
            {
                isFraction = true;
            }
            else if (char.IsAsciiDigit((char)symbol) && number.Length <= MostExactDigits)
            {
                (digits, scale) = ((10 * digits) + (symbol - '0'), isFraction ? 10 * scale : 1);
            }
            else
            {
                return null;
            }
        }

        return (isNegative ? -(double)digits : digits) / scale;
    }

    private static string? Text(ref Utf8JsonReader json) =>
        !json.ValueIsEscaped && Ascii.IsValid(json.ValueSpan) ? json.GetString() : null;

    private static object? Choice(ReadOnlySpan<byte> name, FieldShape field)
    {
        foreach (var choice in field.Choices)
        {
            if (name.SequenceEqual(choice.Name))
            {
                return choice.Value;
            }
        }

        return null;
    }
}
