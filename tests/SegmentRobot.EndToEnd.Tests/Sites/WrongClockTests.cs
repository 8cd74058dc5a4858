using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.EndToEnd.Tests.Pi;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.EndToEnd.Tests.Sites;

/// <summary>The real controller, with its bundle, on a clock that libfaketime has set.</summary>
public sealed class WrongClockTests(SiteRig rig) : IClassFixture<SiteRig>
{
    [Theory]
    [InlineData("1970-01-01 00:00:05", "head")]
    [InlineData("2199-12-31 00:00:00", "tail")]
    public async Task The_controller_joins_its_site_and_obeys_the_supervisor(string clock, string segment)
    {
        using var supervisor = await Peer.ConnectAsync(rig.ForSupervisors);
        await supervisor.SubscribeAsync($"segbot/v1/a/{segment}/telemetry");

        using var controller = Start(clock, segment, rig.ForSegments.Port);

        await Wait.UntilAsync(
            () => controller.HasEnded
                || supervisor.Heard.Any(message => Contracts.Mqtt.Payload.Unpack<Telemetry>(message)!.Supervised),
            controller.ToString);
        Assert.False(controller.HasEnded, controller.ToString());
    }

    [Fact]
    public async Task The_controller_still_checks_the_chain_the_name_and_the_use_of_a_brokers_certificate()
    {
        using var authorityKey = PemFile.Key(rig.Site.PathOf(SiteLayout.AuthorityKey));
        using var key = Certificates.NewKey();
        var authority = rig.Site.Trust.Authority;
        var now = DateTimeOffset.UtcNow;
        (string, X509Certificate2)[] brokers =
        [
            ("another site's", SiteWriter.Create(rig.Scratch.PathOf("other")).ServerCertificate),
            ("another host's", Issue(IPAddress.Parse("127.0.0.9"), Trust.ServerUse, DateTimeOffset.UnixEpoch)),
            ("a client's", Issue(IPAddress.Loopback, Trust.ClientUse, DateTimeOffset.UnixEpoch)),

            // The one that shows that the controller's clock is really wrong.
            ("dated as is usual", Issue(IPAddress.Loopback, Trust.ServerUse, now.AddDays(-1))),
            ("sound", Issue(IPAddress.Loopback, Trust.ServerUse, DateTimeOffset.UnixEpoch)),
        ];
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var controller = Start("1970-01-01 00:00:05", "mid", ((IPEndPoint)listener.LocalEndpoint).Port);

        List<string> trusted = [];
        foreach (var (name, certificate) in brokers)
        {
            trusted.AddRange(await HearsConnectAsync(listener, certificate).WaitAsync(Wait.Patience) ? [name] : []);
        }

        Assert.Equal(["sound"], trusted);
        await controller.LineAsync("the broker's certificate is not that of this site's supervisor");

        X509Certificate2 Issue(IPAddress host, Oid use, DateTimeOffset from)
        {
            var (request, names) = (new CertificateRequest("CN=b", key, HashAlgorithmName.SHA256),
                new SubjectAlternativeNameBuilder());
            names.AddIpAddress(host);
            request.CertificateExtensions.Add(names.Build());
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([use], critical: false));
            var signer = X509SignatureGenerator.CreateForECDsa(authorityKey);
            return request.Create(authority.SubjectName, signer, from, now.AddYears(1), [1]).CopyWithPrivateKey(key);
        }
    }

    private static async Task<bool> HearsConnectAsync(TcpListener listener, X509Certificate2 certificate)
    {
        using var client = await listener.AcceptTcpClientAsync();
        await using var tls = new SslStream(client.GetStream());
        try
        {
            await tls.AuthenticateAsServerAsync(certificate);
            return await tls.ReadAsync(new byte[1]) > 0;
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
            return false;
        }
    }

    // The home folder does not exist, as on a read-only root.
    private Child Start(string clock, string segment, int port) => ControllerProcess.Start(
        [
            "--config", rig.Site.PathOf($"{SiteLayout.BundleOf("a", segment)}/{SiteLayout.ControllerFile}"),
            "--broker", $"mqtts://127.0.0.1:{port}", "--port", rig.Scratch.PathOf("unplugged"),
            "--gpio-chip", "none", "--i2c-bus", "none",
        ],
        "LD_PRELOAD=/usr/$LIB/faketime/libfaketimeMT.so.1",
        $"FAKETIME=@{clock}",

        // A wrong date leaves a Pi's monotonic clock alone, and the timeouts that are set by it.
        "FAKETIME_DONT_FAKE_MONOTONIC=1",
        "FAKETIME_FORCE_MONOTONIC_FIX=0",
        "TZ=UTC",
        $"HOME={rig.Site.AuthorityFile}/none");
}
