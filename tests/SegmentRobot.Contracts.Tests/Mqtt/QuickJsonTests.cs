using System.Collections;
using System.Text;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Contracts.Tests.Mqtt;

/// <summary>The library is the judge: the quick way may leave a message to it, and may never differ from it.</summary>
public sealed class QuickJsonTests
{
    private static readonly JsonFormatter Formatter = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));
    private static readonly JsonParser Parser = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));

    private static readonly MessageDescriptor[] Kinds =
        [Telemetry.Descriptor, Command.Descriptor, Symptoms.Descriptor, Result.Descriptor, Presence.Descriptor];

    private static readonly string[] Splinters =
    [
        "null", "\"1\"", "1.0", "1e2", "-1", "4294967296", "true", "[", "]", "{", "}", "[]", "{}", ",", ":", "\"", "\\",
        "\\u0061", "é", "\"NaN\"", "\"BRIDGE9\"", "\"new\": [{}], ", "\"epoch\": 7, ", "\"clock_seconds\": 2, ",
        "\"examine\": {}, ", "\"stamp\": {}, ", "\"boards\": [{}], ", "0", "-", ".", " ", "//",
    ];

    [Fact]
    public void Every_ordinary_message_goes_the_quick_way_and_gives_the_library_s_bytes()
    {
        var chance = new Random(1);
        foreach (var message in Enumerable.Range(0, 1000).Select(run => Any(Kinds[run % Kinds.Length], chance)))
        {
            var bytes = QuickJsonWriter.Write(message);

            Assert.Equal(Formatter.Format(message), Encoding.UTF8.GetString(bytes ?? []));
            Assert.Equal(message, QuickJsonReader.Read(bytes, MessageShape.Of(message.Descriptor)));
        }
    }

    [Fact]
    public void A_mutated_text_is_read_as_the_library_reads_it_or_is_left_to_it()
    {
        var (chance, read) = (new Random(2), 0);
        for (var run = 0; run < 5000; run++)
        {
            var kind = Kinds[run % Kinds.Length];
            var text = Formatter.Format(Any(kind, chance));
            var at = chance.Next(2) == 0 ? chance.Next(text.Length) : text.IndexOf(' ', chance.Next(text.Length)) + 1;
            text = text.Remove(at, Math.Min(chance.Next(-4, 5) is > 0 and var cut ? cut : 0, text.Length - at))
                .Insert(at, Splinters[chance.Next(Splinters.Length)]);

            if (QuickJsonReader.Read(Encoding.UTF8.GetBytes(text), MessageShape.Of(kind)) is { } quick)
            {
                Assert.Equal(Parser.Parse(text, kind), quick);
                read++;
            }
        }

        Assert.InRange(read, 300, 4700);
    }

    [Theory]
    [InlineData("""{"roundTripSeconds": 1, "roundTripSeconds": 2}""")]
    [InlineData("""{"new": [1e999]}""")]
    [InlineData("""{"new": {"text": "\ud800"}}""")]
    public void What_the_library_refuses_is_not_read_the_quick_way(string text)
    {
        Assert.ThrowsAny<IOException>(() => Parser.Parse<Telemetry>(text));
        Assert.Null(QuickJsonReader.Read(Encoding.UTF8.GetBytes(text), MessageShape.Of(Telemetry.Descriptor)));
    }

    [Theory]
    [InlineData("-0")]
    [InlineData("-0.000")]
    [InlineData("0.3")]
    [InlineData("999999999999999")]
    [InlineData("9007199254740993")]
    [InlineData("0.0000000000001")]
    [InlineData("0.30000000000000004")]
    [InlineData("1.5E2")]
    public void A_number_is_read_to_the_very_bit(string number) => Assert.Equal(
        new Stamp { ClockSeconds = double.Parse(number, System.Globalization.CultureInfo.InvariantCulture) },
        QuickJsonReader.Read(
            Encoding.UTF8.GetBytes($$"""{"clockSeconds": {{number}}}"""), MessageShape.Of(Stamp.Descriptor)));

    [Fact]
    public void The_fields_of_a_newer_sender_are_skipped_the_quick_way() => Assert.Equal(
        new Telemetry { Epoch = 7 },
        QuickJsonReader.Read(
            """{"a": 1.5, "b": [{"epoch": 1}, [], "c", null], "d": {}, "epoch": 7}"""u8,
            MessageShape.Of(Telemetry.Descriptor)));

    [Fact]
    public void An_unusual_message_is_packed_and_unpacked_as_the_library_would()
    {
        Duty[] duties =
        [
            new() { Segment = "<\"é\">\n" },
            new() { GroundMetresPerSecond = double.NegativeInfinity },
            new() { Bridges = { new BridgeDuty { Role = (BridgeDuty.Types.Role)99 } } },
            new() { Request = new() { Flash = new() { Part = ByteString.CopyFrom(1, 2, 3) } } },
        ];
        foreach (var command in duties.Select(duty => new Command { Duties = { duty } }))
        {
            var packed = Payload.Pack(new Topic("ant", "head", Subject.Command), command, PayloadEncoding.Json);

            Assert.Equal(Formatter.Format(command), Encoding.UTF8.GetString(packed.Payload));
            Assert.Equal(command, Payload.Unpack<Command>(packed));
        }
    }

    /// <summary>Any field may be set, but for a part of a firmware image.</summary>
    private static IMessage Any(MessageDescriptor kind, Random chance)
    {
        var message = kind.Parser.ParseFrom([]);
        foreach (var field in kind.Fields.InDeclarationOrder().Where(each => each.Name != "flash"))
        {
            for (var count = chance.Next(3); count > 0; count--)
            {
                if (field.IsMap)
                {
                    ((IDictionary)field.Accessor.GetValue(message))[$"k{count}"] = Value(field.MessageType.Fields[2]);
                }
                else if (field.IsRepeated)
                {
                    ((IList)field.Accessor.GetValue(message)).Add(Value(field));
                }
                else
                {
                    field.Accessor.SetValue(message, Value(field));
                }
            }
        }

        return message;

        object Value(FieldDescriptor field) => field.FieldType switch
        {
            FieldType.Double when chance.Next(2) == 0 => Math.Round((chance.NextDouble() - 0.5) * 50, chance.Next(6)),
            FieldType.Double => (chance.NextDouble() - 0.5) * Math.Pow(10, chance.Next(-30, 30)),
            FieldType.UInt32 => (uint)chance.NextInt64(1L << chance.Next(33)),
            FieldType.Bool => chance.Next(2) == 0,
            FieldType.String => $"mid-{chance.Next(9)}",
            FieldType.Enum => Enum.ToObject(field.EnumType.ClrType, chance.Next(field.EnumType.Values.Count)),
            FieldType.Message => Any(field.MessageType, chance),
            _ => throw new NotSupportedException($"{field.FullName} is of a kind that takes the slow way."),
        };
    }
}
