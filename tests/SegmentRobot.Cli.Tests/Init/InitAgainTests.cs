using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Tests.Init;

/// <summary>Later runs, on a site that is in use.</summary>
public sealed class InitAgainTests : InitBench
{
    private const string Robot = "robots/cable-layer-3.yaml";
    private const string Mid = "bundles/cable-layer-3/mid";

    [Fact]
    public async Task The_same_command_again_changes_nothing_not_even_edited_files()
    {
        await InitAsync("--segments", "3", "--host", "base.invalid");
        Edit(Robot, "version: 1", "version: 1\npolicy: speed");
        Edit($"{Mid}/controller.yaml", "ttyAMA0", "ttyAMA4");
        Edit("site.yaml", "hosts:", "# Mine.\nhosts:");
        Edit("mosquitto/acl", "\n", "\r\n");
        var before = Files();

        var run = await InitAsync("--segments", "3", "--host", "base.invalid");

        Assert.Contains("needs no change", run.Output, StringComparison.Ordinal);
        Assert.Contains("edited a robot file, restart the supervisor", run.Output, StringComparison.Ordinal);
        Assert.Equal(before, Files());
    }

    [Fact]
    public async Task A_second_robot_is_added_and_only_the_ACL_changes()
    {
        await StartAsync();
        var before = Files();

        var run = await InitAsync("--robot", Repository.RobotFile(2), "--name", "rover");

        Assert.Equal(["cable-layer-3", "rover"], Site.Robots.Select(robot => robot.Name));
        Assert.Equal(["mosquitto/acl"], before.Except(Files()).Select(file => file.Key));
        Assert.Contains("user segbot.rover.tail\n", Files()["mosquitto/acl"], StringComparison.Ordinal);
        Assert.DoesNotContain("bundles/cable-layer-3", run.Output, StringComparison.Ordinal);
        NothingIsLost(before);
    }

    [Fact]
    public async Task An_edited_robot_file_is_followed_and_a_segment_that_has_gone_loses_its_rights()
    {
        await StartAsync();
        Edit(Robot, "name: head", "name: nose");
        var before = Files();

        var run = await InitAsync();

        Assert.Equal(["mid", "nose", "tail"], Bundle("mid").Ports.Select(port => port.Segment));
        Assert.Equal("nose", Bundle("nose").Identity.Segment);
        Assert.DoesNotContain("head", Files()["mosquitto/acl"], StringComparison.Ordinal);
        Assert.Contains("--replace cable-layer-3.head revokes", run.Output, StringComparison.Ordinal);
        NothingIsLost(before);

        Assert.DoesNotContain("Note:", (await InitAsync("--replace", "cable-layer-3.head")).Output);
        Assert.Single(Site.ReadRevoked());
    }

    [Fact]
    public async Task A_new_host_joins_the_old_in_the_certificate_and_an_edited_bundle_is_kept_beside_the_new()
    {
        await StartAsync();
        Edit($"{Mid}/controller.yaml", "ttyAMA0", "ttyAMA4");
        var before = Files();

        var run = await InitAsync("--host", "192.0.2.7");

        Assert.Empty(((string[])["base.invalid", "192.0.2.7"]).Except(Certificates.HostsIn(Site.ServerCertificate)));
        Assert.Equal(Files()["supervisor/server.crt"], Files()["mosquitto/server.crt"]);
        Assert.Equal("192.0.2.7", Bundle("head").Identity.Broker.Host);
        Assert.Equal("base.invalid", Bundle("mid").Identity.Broker.Host);
        Assert.Contains("192.0.2.7", Files()[$"{Mid}/controller.yaml.new"], StringComparison.Ordinal);
        Assert.Contains("controller.yaml has your changes", run.Output, StringComparison.Ordinal);
        Assert.Equal(before[$"{Mid}/segment.crt"], Files()[$"{Mid}/segment.crt"]);
        NothingIsLost(before);
    }

    [Fact]
    public async Task A_host_added_by_hand_keeps_the_supervisor_from_starting_until_init_has_run()
    {
        await StartAsync();
        Edit("site.yaml", "hosts:", "hosts:\n  - other.invalid");

        Assert.Contains("does not name other.invalid", Assert.ThrowsAny<InputException>(() => Site).Message);
        await InitAsync();
        Assert.Equal(["other.invalid", "base.invalid"], Site.Hosts);
    }

    [Fact]
    public async Task A_bundle_that_was_moved_to_its_Pi_stays_valid_and_can_still_be_replaced()
    {
        await StartAsync();
        var old = Bundle("mid").Identity.Broker.Credentials!.Certificate.SerialNumber;
        Directory.Delete(PathOf(Mid), recursive: true);

        Assert.Contains("no longer holds its key", (await InitAsync()).Output, StringComparison.Ordinal);
        Assert.Empty(Site.ReadRevoked());
        await InitAsync("--replace", "cable-layer-3.mid");

        Assert.Equal([old], Site.ReadRevoked());
        Assert.NotEqual(old, Bundle("mid").Identity.Broker.Credentials!.Certificate.SerialNumber);
        Assert.Contains("needs no change", (await InitAsync()).Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ca.crt")]
    [InlineData("supervisor/server.key")]
    [InlineData("supervisor/client.crt")]
    [InlineData("mosquitto/revoked.crl")]
    public async Task A_file_that_is_missing_is_made_again_and_the_Pis_keep_their_trust(string name)
    {
        await StartAsync();
        var onThePi = Bundle("mid").Identity.Broker.Credentials!;
        File.Delete(PathOf(name));

        await InitAsync();

        Assert.True(File.Exists(PathOf(name)));
        Assert.True(onThePi.Trust.HasIssued(Site.ServerCertificate, Contracts.Tls.Trust.ServerUse));
        Assert.True(Site.Trust.HasIssued(onThePi.Certificate, Contracts.Tls.Trust.ClientUse));
    }

    [Fact]
    public async Task Without_the_authoritys_key_the_site_still_serves_and_init_makes_no_new_one()
    {
        await StartAsync();
        File.Delete(PathOf("authority/ca.key"));
        var before = Files();

        var run = await TryAsync("--segments", "4", "--host", "other.invalid");

        Assert.Equal(2, run.Exit);
        Assert.Contains("would lock out every segment", run.Errors, StringComparison.Ordinal);
        Assert.Equal(before, Files());
        Assert.Single(Site.Robots);
    }

    [Fact]
    public async Task Two_runs_do_not_work_on_one_site_at_once()
    {
        await StartAsync();
        using var other = new FileStream(PathOf(".init.lock"), FileMode.Open, FileAccess.Write, FileShare.None);

        Assert.Equal(1, (await TryAsync("--segments", "4")).Exit);
        Assert.Single(Site.Robots);
    }
}
