using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Sites;
using SegmentRobot.Supervisor.Tests.Api;

namespace SegmentRobot.Supervisor.Tests.Hosting;

/// <summary>An address beyond loopback is given only to the constructor, which opens nothing.</summary>
public sealed class ListenersTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private SupervisorOptions Options => new([TestSupervisor.Robot("r")], _scratch.PathOf("data"), null, 0, 0, 0);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("0.0.0.0")]
    [InlineData("::")]
    [InlineData("192.0.2.1")]
    [InlineData("::ffff:192.0.2.1")]
    public void Another_address_is_refused_without_a_site_and_allowed_with_one(string address)
    {
        var options = Options with { Listen = IPAddress.Parse(address) };

        Assert.Contains("--site", Assert.Throws<InputException>(() => new Listeners(options, new Drops())).Message);
        Assert.NotNull(Listeners.Check(options with { Site = SiteWriter.Create(_scratch.PathOf("site")) }).Site);
    }

    [Fact]
    public void A_broker_on_another_machine_is_refused_without_a_site() => Assert.Throws<InputException>(
        () => new Listeners(Options with { Broker = new BrokerAddress("192.0.2.1", 1883) }, new Drops()));

    [Theory]
    [InlineData("127.0.0.1", "127.0.0.1")]
    [InlineData("0.0.0.0", "0.0.0.0")]
    [InlineData("::", "::")]
    [InlineData("192.0.2.1", "127.0.0.1 192.0.2.1")]
    public void Loopback_is_served_as_well_unless_the_address_covers_it(string listen, string served) =>
        Assert.Equal(served, string.Join(' ', Listeners.AddressesFor(IPAddress.Parse(listen)).AsEnumerable()));

    [Fact]
    public async Task Under_a_site_both_addresses_serve_TLS_by_the_announced_name_and_nothing_in_the_clear()
    {
        var site = SiteWriter.Create(_scratch.PathOf("site"), new SiteSettings(["127.0.0.2"]), Options.Robots);
        await using var server = await SupervisorServer.StartAsync(
            Options with { Site = site, Listen = IPAddress.Parse("127.0.0.2") }, NullLoggerFactory.Instance);
        using var client = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, SslOptions = site.Trust.ClientOptions() });
        var announced = server.Listeners.Announced(server.Listeners.Http);

        Assert.Equal("127.0.0.2", announced.Host);
        Assert.StartsWith("mqtts://127.0.0.2:", server.Listeners.AnnouncedBroker, StringComparison.Ordinal);
        foreach (var address in (Uri[])[server.Listeners.Http, announced])
        {
            var answer = await client.GetAsync(new Uri(address, "metrics"));
            Assert.Equal(HttpStatusCode.Unauthorized, answer.StatusCode);
            await Assert.ThrowsAsync<HttpRequestException>(() => client.GetAsync($"http://{address.Authority}"));
        }
    }
}
