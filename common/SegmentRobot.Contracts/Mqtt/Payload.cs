using System.Buffers;
using System.Text;
using Google.Protobuf;
using MQTTnet;

namespace SegmentRobot.Contracts.Mqtt;

internal enum PayloadEncoding
{
    /// <summary>Protobuf's JSON form, which any MQTT tool can read.</summary>
    Json,
    Binary,
}

/// <summary>
/// Puts protobuf messages into MQTT messages and takes them out. The content type tells the encodings apart.
/// </summary>
internal static class Payload
{
    /// <summary>Over ten times the largest real message: the JSON telemetry of a Pi that drives three boards.</summary>
    public const int MaxBytes = 32 * 1024;

    /// <summary>A larger packet is refused before it is buffered.</summary>
    public const int MaxPacketBytes = 256 * 1024;

    private const string JsonType = "application/json";
    private const string BinaryType = "application/x-protobuf";
    private const char ByteOrderMark = '\uFEFF';

    private static readonly JsonFormatter Formatter = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    // A newer sender may add fields.
    private static readonly JsonParser Parser = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));

    public static PayloadEncoding EncodingOf(MqttApplicationMessage message) => EncodingOf(message.ContentType);

    public static PayloadEncoding EncodingOf(string? contentType) =>
        contentType == BinaryType ? PayloadEncoding.Binary : PayloadEncoding.Json;

    public static MqttApplicationMessage Pack(Topic topic, IMessage message, PayloadEncoding encoding) => new()
    {
        Topic = topic.ToString(),
        ContentType = encoding == PayloadEncoding.Binary ? BinaryType : JsonType,
        PayloadSegment = encoding == PayloadEncoding.Binary
            ? message.ToByteArray()
            : QuickJsonWriter.Write(message) ?? Encoding.UTF8.GetBytes(Formatter.Format(message)),
    };

    /// <summary>For an order: null as well if the broker had retained it, since it was not meant for now.</summary>
    public static T? UnpackUnlessRetained<T>(MqttApplicationMessage message)
        where T : class, IMessage, new() => message.Retain ? null : Unpack<T>(message);

    /// <summary>Null if the payload is too large, or is not such a message.</summary>
    public static T? Unpack<T>(MqttApplicationMessage message)
        where T : class, IMessage, new() => message.Payload.Length > MaxBytes
            ? null
            : Unpack<T>(
                message.Payload.IsSingleSegment ? message.Payload.FirstSpan : message.Payload.ToArray(),
                EncodingOf(message));

    /// <summary>Null if the bytes are not such a message. The message holds no reference to them.</summary>
    public static T? Unpack<T>(ReadOnlySpan<byte> bytes, PayloadEncoding encoding)
        where T : class, IMessage, new()
    {
        try
        {
            if (encoding == PayloadEncoding.Json)
            {
                return (T?)QuickJsonReader.Read(bytes, ShapeOf<T>.Shape)
                    ?? Parser.Parse<T>(Encoding.UTF8.GetString(bytes).TrimStart(ByteOrderMark));
            }

            var parsed = new T();
            parsed.MergeFrom(bytes);
            return parsed;
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentException or OverflowException)
        {
            return null;
        }
    }

    private static class ShapeOf<T>
        where T : IMessage, new()
    {
        public static readonly MessageShape Shape = MessageShape.Of(new T().Descriptor);
    }
}
