using System.Net;
using SegmentRobot.Cli.Init;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.Schemas;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Tests.Init;

/// <summary>The first run. Nothing here connects to the hosts that it names.</summary>
public sealed class InitTests : InitBench
{
    [Fact]
    public async Task It_writes_a_site_whose_bundles_the_controller_reads_and_prints_the_next_steps()
    {
        var run = await InitAsync("--host", "Base.Invalid", "--host", "2001:db8::1", "--mqtt-port", "8883");

        var mid = Bundle("mid");
        Assert.Equal("mqtts://base.invalid:8883", mid.Identity.Broker.ToString());
        Assert.Equal("segbot.cable-layer-3.mid", mid.Identity.Broker.Credentials!.Name);
        Assert.Equal(
            ["/dev/ttyAMA0", "/dev/segbot/standby-head", "/dev/segbot/standby-tail"],
            mid.Ports.Select(port => port.Device));
        Assert.Single(Bundle("head").Ports);
        Assert.Equivalent(
            (string[])["base.invalid", "2001:db8::1", "localhost", "127.0.0.1", "::1"],
            Certificates.HostsIn(Site.ServerCertificate),
            strict: true);
        var robotFile = File.ReadAllText(SiteRobots.FilesIn(Site.Folder)[0]);
        Assert.StartsWith(FileSchema.Robot.Modeline, robotFile, StringComparison.Ordinal);
        Assert.True(File.Exists(PathOf($"robots/{FileSchema.Robot.FileName}")));
        Assert.Matches(
            "(?s)send-bundle '.*/tail' USER@PI.*supervise --site '.*the site' --listen 0.0.0.0" +
                ".*login --server https://base.invalid:5081",
            run.Output);
    }

    [Fact]
    public async Task Keys_are_for_their_owner_alone_and_the_token_is_shown_once_and_stored_nowhere()
    {
        var token = (await InitAsync("--engineer", "Ada", "--json")).Json.GetProperty("token").GetString()!;
        var again = await InitAsync("--replace", "cable-layer-3.mid", "--json");

        Assert.Null(again.Json.GetProperty("token").GetString());
        Assert.Equal(Role.Engineer, Assert.Single(new TokenFile(Folder).Read()).Role);
        Assert.DoesNotContain(Files().Values, text => text.Contains(token, StringComparison.Ordinal));
        var keys = Files().Where(file => file.Value.Contains("PRIVATE KEY", StringComparison.Ordinal)).ToList();
        Assert.Equal(8, keys.Count);
        Assert.All(keys, key => Assert.Equal(
            UnixFileMode.UserRead | UnixFileMode.UserWrite, new FileInfo(PathOf(key.Key)).UnixFileMode));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(32)]
    public async Task A_robot_of_any_length_has_every_segment_guarded_and_the_shipped_failure_rates(int count)
    {
        await InitAsync("--segments", $"{count}", "--name", "null", "--host", "::1");

        var robot = Assert.Single(Site.Robots);
        Assert.Equal(("null", count), (robot.Name, robot.Segments.Count(segment => segment.Guardian is not null)));
        Assert.Equal(RobotFile.Load(Repository.RobotFile(8)).FailureRates, robot.FailureRates);
        Assert.Equal("mqtts://[::1]:11883", Bundle("tail", "null").Identity.Broker.ToString());
    }

    [Theory]
    [InlineData("--host 10.1", "--host cannot be '10.1'")]
    [InlineData("--host base:11883", "with no port")]
    [InlineData("--host 0.0.0.0", "--host cannot be")]
    [InlineData("--segments 1", "Give 2 to 32")]
    [InlineData("--segments 4 --robot cable-layer-2", "Give one of them")]
    [InlineData("--robot no-such.yaml", "no such file")]
    [InlineData("--name ../up", "--name cannot be used")]
    [InlineData("--mqtt-port 65535", "from 1 to 65534")]
    [InlineData("--engineer sgbt_x", "looks like a token")]
    [InlineData("--replace cable-layer-3.mid", "has given no certificate")]
    public async Task A_wrong_request_is_explained_and_writes_nothing(string flags, string words)
    {
        var run = await TryAsync(flags.Split(' '));

        Assert.Equal(2, run.Exit);
        Assert.Contains(words, run.Errors, StringComparison.Ordinal);
        Assert.False(Directory.Exists(Folder));
    }

    [Fact]
    public async Task A_folder_that_holds_somebody_elses_certificate_is_left_alone()
    {
        Directory.CreateDirectory(Folder);
        await File.WriteAllTextAsync(PathOf("ca.crt"), "mine");

        Assert.Equal(2, (await TryAsync()).Exit);
        Assert.Equal(["mine"], Files().Values);
    }

    [Fact]
    public void By_default_the_address_with_a_gateway_comes_first_and_the_machines_names_last() => Assert.Equal(
        ["192.0.2.7", "198.51.100.1", "base.local", "base.example"],
        ThisMachine.Hosts(
            "127.0.0.1 198.51.100.1 fe80::1 192.0.2.7".Split(' ')
                .Select(text => (IPAddress.Parse(text), text == "192.0.2.7")),
            "Base.example"));
}
