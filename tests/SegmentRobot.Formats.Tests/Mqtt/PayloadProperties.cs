using System.Buffers;
using System.Text;
using Google.Protobuf;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Formats.Tests.Mqtt;

public abstract class PayloadProperties<T>
    where T : class, IMessage, new()
{
    private static readonly Topic Anywhere = new("robot", "head", Subject.Command);
    private static readonly Gen<IMessage> Any = Messages.Of(new T().Descriptor);

    [Fact]
    public void Any_message_comes_back_in_either_encoding() => Gen.Select(Any, Gen.Enum<PayloadEncoding>()).Always(
        60, each => Assert.Equal(each.Item1, Payload.Unpack<T>(Payload.Pack(Anywhere, each.Item1, each.Item2))));

    [Fact]
    public void Wrong_JSON_is_nothing_or_a_message_that_can_be_passed_on() => (
        from message in Any
        let json = Encoding.UTF8.GetString(Payload.Pack(Anywhere, message, PayloadEncoding.Json).Payload.ToArray())
        from wrong in Gen.OneOf(
            Mutation.Of([Document.Of(json)]).Select(each => $"{each.Result}"),
            Texts.Spliced([json], "\"", "\\ud800", ",", ":", "{", "}", "[", "]", "null", "e999", "-", "\"NaN\""))
        select wrong)
        .Always(150, json =>
        {
            var read = Payload.Unpack<T>(new() { PayloadSegment = Encoding.UTF8.GetBytes(json) }) ?? new T();
            Assert.Equal(read, Payload.Unpack<T>(Payload.Pack(Anywhere, read, PayloadEncoding.Binary)));
        });
}

public sealed class PresenceProperties : PayloadProperties<Presence>;

public sealed class TelemetryProperties : PayloadProperties<Telemetry>;

public sealed class SymptomsProperties : PayloadProperties<Symptoms>;

public sealed class ResultProperties : PayloadProperties<Result>;

public sealed class CommandProperties : PayloadProperties<Command>;

public sealed class InjectOrderProperties : PayloadProperties<InjectOrder>;

public sealed class PointsReportProperties : PayloadProperties<PointsReport>;
