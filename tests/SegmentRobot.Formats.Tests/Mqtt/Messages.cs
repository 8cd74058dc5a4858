using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace SegmentRobot.Formats.Tests.Mqtt;

/// <summary>Generates messages from their descriptors, so that a new field is covered as it is added.</summary>
internal static class Messages
{
    public static Gen<IMessage> Of(MessageDescriptor type) => Filled(type).Select(fill =>
    {
        var message = type.Parser.ParseFrom([]);
        fill(message);
        return message;
    });

    private static Gen<Action<IMessage>> Filled(MessageDescriptor type) => type.Fields.InDeclarationOrder().Aggregate(
        Gen.Const((Action<IMessage>)(_ => { })),
        (before, field) => Gen.Select(
            before,
            ValuesOf(field).Array[0, field.IsRepeated ? 3 : 1],
            (fill, values) => fill + (message => Array.ForEach(values, value => Put(message, field, value)))));

    private static void Put(IMessage message, FieldDescriptor field, object value)
    {
        if (field.IsMap)
        {
            var (key, entry) = ((object, object))value;
            ((IDictionary)field.Accessor.GetValue(message))[key] = entry;
        }
        else if (field.IsRepeated)
        {
            ((IList)field.Accessor.GetValue(message)).Add(value);
        }
        else
        {
            field.Accessor.SetValue(message, value);
        }
    }

    private static Gen<object> ValuesOf(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.Bool => Boxed(Gen.Bool),
        FieldType.Double => Boxed(Gen.Double.Where(double.IsFinite).Select(number => number + 0.0)),
        FieldType.Float => Boxed(Gen.Float.Where(float.IsFinite).Select(number => number + 0f)),
        FieldType.Int32 or FieldType.SInt32 or FieldType.SFixed32 => Boxed(Gen.Int),
        FieldType.UInt32 or FieldType.Fixed32 => Boxed(Gen.UInt),
        FieldType.Int64 or FieldType.SInt64 or FieldType.SFixed64 => Boxed(Gen.Long),
        FieldType.UInt64 or FieldType.Fixed64 => Boxed(Gen.ULong),
        FieldType.String => Boxed(Texts.Prose),
        FieldType.Bytes => Boxed(Gen.Byte.Array[0, 8].Select(bytes => ByteString.CopyFrom(bytes))),
        FieldType.Enum => Gen.OneOf(
            [.. field.EnumType.Values.Select(value => Enum.ToObject(field.EnumType.ClrType, value.Number))]),
        _ when field.IsMap =>
            Boxed(ValuesOf(field.MessageType.Fields[1]).Select(ValuesOf(field.MessageType.Fields[2]))),
        _ => Boxed(Of(field.MessageType)),
    };

    private static Gen<object> Boxed<T>(Gen<T> values)
        where T : notnull => values.Select(object (value) => value);
}
