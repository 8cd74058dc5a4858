using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.Formats.Tests.Mqtt;

public sealed class AddressProperties
{
    [Fact]
    public void Any_topic_reads_back() => Gen
        .Select(Texts.Name, Texts.Name, Gen.Enum<Subject>(), (robot, segment, last) => new Topic(robot, segment, last))
        .Always(300, topic => Assert.Equal(topic, Topic.Parse($"{topic}")));

    [Fact]
    public void No_other_spelling_is_the_same_topic() => Texts
        .Spliced(["segbot/v1/robot/head/command", "segbot/v1/a/b/telemetry"], "/", "+", "#", "v1", "C", "0", "result")
        .Always(1000, text => Assert.Equal(text, Topic.Parse(text)?.ToString() ?? text));

    [Fact]
    public void A_brokers_address_is_refused_or_prints_as_one_that_reads_the_same() => Texts
        .Spliced(
            ["mqtt://127.0.0.1:1883", "mqtts://localhost:8883", "mqtt://[::1]:1", "mqtt://localhost"],
            ":", "/", "@", "[", "]", "%", "%25", ".", "-", "0", "65536", "s", "?", "#", "\\", "xn--")
        .AreReadOrRefused(2000, text =>
        {
            var address = BrokerAddress.Parse(text);
            Assert.InRange(address.Port, 1, ushort.MaxValue);
            Assert.Null(Record.Exception(() => Assert.Equal(address, BrokerAddress.Parse($"{address}"))));
        });
}
