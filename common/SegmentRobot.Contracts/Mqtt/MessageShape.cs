using System.Collections.Concurrent;
using System.Text;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace SegmentRobot.Contracts.Mqtt;

/// <summary>What <see cref="QuickJsonReader"/> and <see cref="QuickJsonWriter"/> look up once for each type.</summary>
internal sealed class MessageShape
{
    private static readonly ConcurrentDictionary<MessageDescriptor, MessageShape> Known = new();

    private readonly Type _type;

    private MessageShape(MessageDescriptor message)
    {
        _type = message.ClrType;
        Fields = [.. message.Fields.InFieldNumberOrder().Select(field => new FieldShape(field))];
        IsPlain = message.File.Package != "google.protobuf" && Array.TrueForAll(Fields, field => field.IsPlain);
    }

    /// <summary>In the order of their numbers, which is the order that they are written in.</summary>
    public FieldShape[] Fields { get; }

    /// <summary>False if it has a form of its own in JSON, or a kind of field that only the library handles.</summary>
    public bool IsPlain { get; }

    public static MessageShape Of(MessageDescriptor message) => Known.GetOrAdd(message, static each => new(each));

    public IMessage Create() => (IMessage)Activator.CreateInstance(_type)!;
}

internal sealed class FieldShape
{
    /// <summary>The field itself, or the value of a map's entries.</summary>
    private readonly FieldDescriptor _value;

    public FieldShape(FieldDescriptor field)
    {
        _value = field.IsMap ? field.MessageType.FindFieldByNumber(2) : field;
        (Accessor, Type) = (field.Accessor, _value.FieldType);
        (IsMap, IsList, HasPresence) = (field.IsMap, field.IsRepeated && !field.IsMap, field.HasPresence);
        (JsonName, ProtoName) = (Encoding.UTF8.GetBytes(field.JsonName), Encoding.UTF8.GetBytes(field.Name));
        (Real, Whole, Truth) = (Unboxed<double>.Of(field), Unboxed<uint>.Of(field), Unboxed<bool>.Of(field));
        OneofBit = field.ContainingOneof is { } oneof ? 1UL << oneof.Index : 0;
        Choices = Type != FieldType.Enum ? [] :
        [
            .. _value.EnumType.Values.Select(choice => new Choice(
                Encoding.UTF8.GetBytes(choice.Name), Enum.ToObject(_value.EnumType.ClrType, choice.Number))),
        ];
        IsPlain = Type is FieldType.Double or FieldType.UInt32 or FieldType.Bool or FieldType.String
                or FieldType.Enum or FieldType.Message
            && (Type != FieldType.Message || _value.MessageType.File.Package != "google.protobuf")
            && (!IsMap || field.MessageType.FindFieldByNumber(1).FieldType == FieldType.String);
    }

    public IFieldAccessor Accessor { get; }

    /// <summary>For a single double, as the next two are for a whole number and a bool. Otherwise null.</summary>
    public Unboxed<double>? Real { get; }

    public Unboxed<uint>? Whole { get; }

    public Unboxed<bool>? Truth { get; }

    public FieldType Type { get; }

    public bool IsMap { get; }

    public bool IsList { get; }

    public bool HasPresence { get; }

    public bool IsPlain { get; }

    public byte[] JsonName { get; }

    public byte[] ProtoName { get; }

    /// <summary>Stands for its oneof, or is 0. An optional field has one to itself, so may not come twice.</summary>
    public ulong OneofBit { get; }

    public Choice[] Choices { get; }

    /// <summary>For a field of messages. It is found late, since a message may hold its own type.</summary>
    public MessageShape Inner => field ??= MessageShape.Of(_value.MessageType);

    /// <summary>One value of an enum.</summary>
    internal sealed record Choice(byte[] Name, object Value);
}
