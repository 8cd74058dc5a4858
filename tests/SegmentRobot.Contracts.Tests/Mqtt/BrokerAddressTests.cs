using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.Contracts.Tests.Mqtt;

public sealed class BrokerAddressTests
{
    [Theory]
    [InlineData("mqtt://127.0.0.1:11883", "127.0.0.1", 11883)]
    [InlineData("mqtt://localhost", "localhost", 1883)]
    [InlineData("MQTT://LocalHost:1884/", "localhost", 1884)]
    [InlineData("mqtt://[::1]:1883", "::1", 1883)]
    public void A_loopback_address_is_read_and_prints_as_one_that_reads_the_same(string text, string host, int port)
    {
        var address = BrokerAddress.Parse(text);

        Assert.Equal(new BrokerAddress(host, port), address);
        Assert.Equal(address, BrokerAddress.Parse(address.ToString()));
    }

    [Theory]
    [InlineData("")]
    [InlineData("localhost:1883")]
    [InlineData("tcp://localhost:8883")]
    [InlineData("mqtt://")]
    [InlineData("mqtt://localhost:0")]
    [InlineData("mqtt://localhost:65536")]
    [InlineData("mqtt://ada@localhost")]
    public void Anything_else_is_refused_with_the_form_to_use(string text) => Refused(text, "mqtt://HOST:PORT");

    [Theory]
    [InlineData("mqtt://broker.invalid")]
    [InlineData("mqtt://localhost.invalid")]
    public void A_broker_on_another_machine_is_refused(string text) => Refused(text, "not on this machine");

    private static void Refused(string text, string remedy) => Assert.Contains(
        remedy, Assert.Throws<InputException>(() => BrokerAddress.Parse(text)).Message, StringComparison.Ordinal);
}
