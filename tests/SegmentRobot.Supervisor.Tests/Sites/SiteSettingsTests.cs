using SegmentRobot.Contracts.Files;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Supervisor.Tests.Sites;

public sealed class SiteSettingsTests
{
    private static readonly string[] Pieces =
    [
        "base", "Pi", "0x1", "1", "255", "010", ".", ".", ".", "-", "_", ":", "::", "[", "]", "%", "ü", " ", "'", "#",
        "\n", "*", "/", "127.0.0.1", "null", "xn--",
    ];

    [Theory]
    [InlineData("Base.Local.", "base.local")]
    [InlineData("bücher.example", "xn--bcher-kva.example")]
    [InlineData("2001:DB8:0::1", "2001:db8::1")]
    [InlineData("[::1]", "::1")]
    [InlineData("192.168.1", null)]
    [InlineData("192.168.001.010", null)]
    [InlineData("192.168.1.256", null)]
    [InlineData("[::1]:80", null)]
    [InlineData("*.example", null)]
    [InlineData("https://base", null)]
    [InlineData("", null)]
    public void A_host_is_read_as_a_certificate_holds_it_or_not_at_all(string text, string? host) =>
        Assert.Equal(host, HostName.Read(text));

    [Fact]
    public void Any_host_that_is_accepted_survives_the_settings_the_certificate_and_the_brokers_address()
    {
        using var key = Certificates.NewKey();
        using var authority = Certificates.Authority(key);
        var (credentials, random) = (new Credentials(new Trust(authority), authority), new Random(1));
        var hosts = Enumerable.Range(0, 4000)
            .Select(_ => HostName.Read(string.Concat(random.GetItems(Pieces, random.Next(1, 6)))))
            .OfType<string>().Distinct().ToList();

        Assert.InRange(hosts.Count, 100, 2000);
        Assert.All(hosts, host =>
        {
            var settings = new SiteSettings([host]);
            Assert.Equal([host], SiteSettings.Parse(settings.Text, "site.yaml").Hosts);
            Assert.Equal(host, BrokerAddress.Parse($"mqtts://{settings.Endpoint(1)}", credentials).Host);
        });
        Assert.Superset(hosts.ToHashSet(), Certificates.HostsIn(Certificates.Server(hosts, key, authority, key)));
    }

    [Fact]
    public void A_mutated_file_gives_sound_settings_or_a_problem_with_the_files_name()
    {
        var (sound, random, read) = (new SiteSettings(["base.local", "::1"], 8883).Text, new Random(1), 0);
        for (var trial = 0; trial < 1500; trial++)
        {
            var at = random.Next(sound.Length - 3);
            var text = sound[..at] + Pieces[random.Next(Pieces.Length)] + sound[(at + random.Next(4))..];
            try
            {
                var settings = SiteSettings.Parse(text, "site.yaml");
                Assert.InRange(settings.SupervisorsPort, 2, ushort.MaxValue);
                Assert.Equal(settings.Text, SiteSettings.Parse(settings.Text, "site.yaml").Text);
                read++;
            }
            catch (InvalidFileException error)
            {
                Assert.StartsWith("site.yaml", error.Message, StringComparison.Ordinal);
            }
        }

        Assert.InRange(read, 100, 1400);
    }

    [Theory]
    [InlineData("hosts: []", "there are 0 hosts")]
    [InlineData("hosts: [base]\nmqtt-port: 0", "site.yaml:2")]
    [InlineData("version: 2\nnovel: yes", "Install a newer")]
    public void A_wrong_file_is_explained(string text, string words) => Assert.Contains(
        words, Assert.Throws<InvalidFileException>(() => SiteSettings.Parse(text, "site.yaml")).Message);
}
