using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Formats.Tests.Files;

public sealed class SiteProperties
{
    private static readonly Gen<string> Hosts = Texts.Spliced(
        ["base.local", "192.168.4.1", "fd00::1", "bücher.example"],
        ".", ":", "-", "0", "A", "xn--", "%1", "[", "]", "'");

    [Fact]
    public void A_host_that_is_taken_is_taken_again_unchanged_and_fits_in_a_URL() => Hosts
        .Select(HostName.Read)
        .Where(host => host is not null)
        .Always(500, host =>
        {
            Assert.Equal(host, HostName.Read(host!));
            Assert.Equal(1, new Uri($"mqtts://{new SiteSettings([host!]).Endpoint(1)}").Port);
        });

    [Fact]
    public void Any_settings_read_back() => Gen
        .Select(
            Hosts.Select(HostName.Read).Where(host => host is not null).Array[1, 4],
            Gen.Int[1, SiteSettings.HighestMqttPort],
            (hosts, port) => new SiteSettings(hosts.OfType<string>().Distinct().ToList(), port))
        .Always(100, site => Assert.Equal(Contents.Of(site), Contents.Of(SiteSettings.Parse(site.Text, "site.yaml"))));

    [Fact]
    public void Settings_with_any_value_changed_name_a_host_or_are_refused() => Mutation
        .Of([Document.Of(new SiteSettings(["base.local", "10.0.0.1"]).Text)])
        .AreReadOrRefused(300, each => Assert.NotEmpty(SiteSettings.Parse($"{each.Result}", "site.yaml").Hosts));

    [Fact]
    public void A_certificate_and_its_key_load_however_they_were_saved()
    {
        using var scratch = new ScratchFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var made = new CertificateRequest("CN=a", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(1));

        Assert.All(Saving.All, saving =>
        {
            using var read = PemFile.Pair(
                saving.Write(scratch.PathOf("a.crt"), made.ExportCertificatePem()),
                saving.Write(scratch.PathOf("a.key"), key.ExportPkcs8PrivateKeyPem()));
            Assert.Equal(made.Thumbprint, read.Thumbprint);
        });
    }
}
