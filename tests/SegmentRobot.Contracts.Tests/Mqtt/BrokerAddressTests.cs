using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Contracts.Tests.Mqtt;

public sealed class BrokerAddressTests
{
    private static readonly X509Certificate2 Certificate =
        new CertificateRequest("CN=any", ECDsa.Create(ECCurve.NamedCurves.nistP256), HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(1));

    private static readonly Credentials Credentials = new(new Trust(Certificate), Certificate);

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

    [Fact]
    public void With_credentials_any_host_is_read_and_only_over_TLS()
    {
        Assert.Equal("mqtts://broker.invalid:8883", $"{BrokerAddress.Parse("mqtts://broker.invalid", Credentials)}");
        Assert.Throws<InputException>(() => BrokerAddress.Parse("mqtt://localhost", Credentials));
        Refused("mqtts://localhost", "asks for a certificate");
    }

    [Fact]
    public void A_password_in_the_address_is_not_repeated() => Assert.DoesNotContain(
        "hunter2", Assert.Throws<InputException>(() => BrokerAddress.Parse("mqtts://ada:hunter2@localhost")).Message);

    [Fact]
    public void No_options_can_be_built_for_another_machine_without_credentials() => Assert.Throws<InputException>(
        () => new MqttClientOptionsBuilder().WithBroker(new BrokerAddress("192.0.2.1", 1883)));

    [Fact]
    public void Any_text_is_refused_or_gives_an_address_that_reads_back_and_is_local_unless_it_has_TLS()
    {
        string[] pieces =
        [
            "localhost", "127.0.0.1", "[::1]", "192.0.2.1", "[", "]", ":", "1883", ".", "/",
            @"\", "#", "?", "%", " ", "ü",
        ];
        var (random, read) = (new Random(1), 0);
        for (var trial = 0; trial < 3000; trial++)
        {
            var credentials = trial % 2 == 0 ? null : Credentials;
            var text = (credentials is null ? "mqtt://" : "mqtts://")
                + string.Concat(random.GetItems(pieces, random.Next(1, 5)));
            if (Record.Exception(() => BrokerAddress.Parse(text, credentials)) is InputException)
            {
                continue;
            }

            var address = BrokerAddress.Parse(text, credentials);
            Assert.Equal(address, BrokerAddress.Parse($"{address}", credentials));
            Assert.True(credentials is not null || address.Host is "localhost" or "127.0.0.1" or "::1", text);
            read++;
        }

        Assert.InRange(read, 100, 2000);
    }

    private static void Refused(string text, string remedy) => Assert.Contains(
        remedy, Assert.Throws<InputException>(() => BrokerAddress.Parse(text)).Message, StringComparison.Ordinal);
}
