using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Controller.Hosting.Doctor;
using SegmentRobot.Supervisor.Sites;
using Standing = SegmentRobot.Controller.Hosting.Doctor.Standing;

namespace SegmentRobot.EndToEnd.Tests.Sites;

public sealed class EmbeddedConformanceTests(SiteRig rig) : BrokerConformance(rig), IClassFixture<SiteRig>;

public sealed class MosquittoConformanceTests(MosquittoSiteRig rig)
    : BrokerConformance(rig), IClassFixture<MosquittoSiteRig>;

/// <summary>
/// What both brokers must do under a site. That a message did not arrive is shown by the arrival of a later one.
/// </summary>
public abstract partial class BrokerConformance(SiteRig rig)
{
    private readonly string _text = $"{Guid.NewGuid()}";

    [Fact]
    public Task A_client_without_TLS_is_refused() => IsRefusedAsync(rig.ForSegments);

    [Fact]
    public Task A_client_with_no_certificate_is_refused() => IsRefusedAsync(
        rig.ForSegments,
        options => options.WithTlsOptions(tls => tls.UseTls().WithRevocationMode(X509RevocationMode.NoCheck)
            .WithTrustChain(new X509Certificate2Collection(rig.Site.Trust.Authority))));

    [Fact]
    public async Task Another_sites_certificates_are_refused_though_their_names_are_right()
    {
        var other = SiteWriter.Create(rig.Scratch.PathOf("other"), SiteRig.Named("a"));
        var segment = other.BrokerFor("a", "head", rig.ForSegments);
        var showing = (Credentials theirs) => new Credentials(rig.Site.Trust, theirs.Certificate);

        await IsRefusedAsync(segment with { Credentials = showing(segment.Credentials!) });
        await IsRefusedAsync(rig.ForSupervisors with { Credentials = showing(other.Credentials) });
        Assert.Contains("not that of this site's", (await BrokerCheck.RunAsync(segment)).ToString());
    }

    [Theory]
    [InlineData(0, MqttProtocolVersion.V500)]
    [InlineData(1, MqttProtocolVersion.V500)]
    [InlineData(2, MqttProtocolVersion.V311)]
    public async Task A_segment_publishes_its_own_reports_and_nothing_else(int quality, MqttProtocolVersion version)
    {
        using var supervisor = await ListenAsync();
        using var guardian = await Peer.ConnectAsync(rig.For("a", "mid"), more => more.WithProtocolVersion(version));
        string[] own = [.. TopicsOf("a/mid", "presence", "telemetry", "symptoms", "result", "points")];
        string[] forbidden =
        [
            .. TopicsOf("a/mid", "command", "inject", "other", "telemetry/more"),
            .. TopicsOf("a/head", "telemetry", "presence", "command"),
            .. TopicsOf("b/mid", "telemetry", "command"),
            "elsewhere",
        ];

        foreach (var topic in forbidden.Concat(own))
        {
            var answer = await guardian.SayAsync(topic, _text, quality);
            Assert.Equal(quality != 1 || own.Contains(topic), answer.IsSuccess);
        }

        await Task.WhenAll(own.Select(topic => supervisor.HearsAsync(topic, _text)));
        Assert.Equal(own.Order(), supervisor.TopicsOf(_text).Order());
    }

    [Fact]
    public async Task A_segment_reads_its_own_commands_and_nothing_else()
    {
        using var supervisor = await Peer.ConnectAsync(rig.ForSupervisors);
        using var guardian = await Peer.ConnectAsync(rig.For(SiteRig.LongName, "mid"));
        string[] own = [.. TopicsOf($"{SiteRig.LongName}/mid", "command", "inject")];
        string[] others =
        [
            .. TopicsOf($"{SiteRig.LongName}/head", "command", "inject", "telemetry"), .. TopicsOf("b/mid", "command"),
        ];
        foreach (var filter in (string[])[.. others, "#", "segbot/v1/+/+/command", $"$share/g/{others[0]}", .. own])
        {
            await guardian.SubscribeAsync(filter);
        }

        foreach (var topic in others.Concat(own))
        {
            await supervisor.SayAsync(topic, _text);
        }

        await Task.WhenAll(own.Select(topic => guardian.HearsAsync(topic, _text)));
        Assert.Equal(own, guardian.TopicsOf(_text).Distinct());
    }

    [Fact]
    public async Task A_segment_cannot_take_the_client_id_of_another_or_of_a_supervisor()
    {
        using var supervisor = await Peer.ConnectAsync(rig.ForSupervisors, more => more.WithClientId("chief"));
        using var tail = await Peer.ConnectAsync(rig.For("ids", "tail"), more => more.WithClientId("segbot.ids.tail"));
        await supervisor.SubscribeAsync("segbot/v1/ids/#");

        using var asTail = await Peer.ConnectAsync(
            rig.For("ids", "head"), more => more.WithClientId("segbot.ids.tail"));
        using var asChief = await Peer.ConnectAsync(rig.For("ids", "mid"), more => more.WithClientId("chief"));
        await Record.ExceptionAsync(async () => (await Peer.ConnectAsync(
            rig.For("ids", "mid") with { Port = rig.ForSupervisors.Port },
            more => more.WithClientId("chief"))).Dispose());

        Assert.False((await asTail.SayAsync("segbot/v1/ids/tail/result", _text, quality: 1)).IsSuccess);
        await tail.SayAsync("segbot/v1/ids/tail/points", _text, quality: 1);
        await supervisor.HearsAsync("segbot/v1/ids/tail/points", _text);
        Assert.Single(supervisor.TopicsOf(_text));
    }

    [Fact]
    public async Task A_segment_leaves_a_will_for_itself_and_for_no_other()
    {
        using var supervisor = await ListenAsync();

        foreach (var topic in (string[])["tail/presence", "tail/command", "mid/presence"])
        {
            using var dying = await Peer.ConnectAsync(
                rig.For("will", "mid"), more => more.WithWillTopic($"segbot/v1/will/{topic}").WithWillPayload(_text));
        }

        await supervisor.HearsAsync("segbot/v1/will/mid/presence", _text);
        Assert.Single(supervisor.TopicsOf(_text));
    }

    [Fact]
    public async Task A_replaced_certificate_is_cut_off_and_refused_while_the_new_one_and_its_neighbours_work()
    {
        var old = rig.For("lost", "head");
        using var stolen = await Peer.ConnectAsync(old);

        await rig.ReplaceAsync("lost", "head");

        await stolen.IsCutOffAsync();
        await IsRefusedAsync(old);
        Assert.Equal(Standing.Problem, (await BrokerCheck.RunAsync(old)).Status);
        foreach (var segment in (string[])["head", "tail"])
        {
            using var welcome = await Peer.ConnectAsync(rig.For("lost", segment));
            Assert.True((await welcome.SayAsync($"segbot/v1/lost/{segment}/points", _text, quality: 1)).IsSuccess);
        }
    }

    [Fact]
    public async Task The_doctor_proves_a_certificate_without_throwing_its_controller_out()
    {
        using var controller = await Peer.ConnectAsync(rig.For("b", "tail"));

        var finding = await BrokerCheck.RunAsync(rig.For("b", "tail"));

        Assert.True(finding.Status == Standing.Ok, finding.ToString());
        Assert.True((await controller.SayAsync("segbot/v1/b/tail/points", _text, quality: 1)).IsSuccess);
    }

    [Fact]
    public async Task A_segment_that_announces_too_large_a_packet_is_cut_off()
    {
        using var segment = await Peer.ConnectAsync(rig.For("b", "head"));

        await Record.ExceptionAsync(
            () => segment.SayAsync("segbot/v1/b/head/points", new('x', Payload.MaxPacketBytes)));

        await segment.IsCutOffAsync();
    }

    private static IEnumerable<string> TopicsOf(string segment, params string[] subjects) =>
        subjects.Select(subject => $"segbot/v1/{segment}/{subject}");

    private static Task<MqttCommunicationException> IsRefusedAsync(
        BrokerAddress broker, Action<MqttClientOptionsBuilder>? more = null) =>
        Assert.ThrowsAnyAsync<MqttCommunicationException>(() => Peer.ConnectAsync(broker, more));

    private async Task<Peer> ListenAsync(string filter = "#")
    {
        var supervisor = await Peer.ConnectAsync(rig.ForSupervisors);
        await supervisor.SubscribeAsync(filter);
        return supervisor;
    }
}
