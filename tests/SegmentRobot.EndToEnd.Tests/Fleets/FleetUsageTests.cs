using SegmentRobot.Cli.Client;

namespace SegmentRobot.EndToEnd.Tests.Fleets;

public sealed class FleetUsageTests
{
    [Theory]
    [InlineData("PGPASSWORD", "--database", "postgresql://ada:hunter2@127.0.0.1:1/fleet")]
    [InlineData("Add --database", "--lease", "5")]
    [InlineData("2 to 600 seconds", "--database", "host=/nowhere dbname=fleet", "--lease", "0.5")]
    [InlineData("site's certificate", "--database", "host=/nowhere dbname=fleet", "--advertise", "a.invalid")]
    public async Task Flags_that_make_no_fleet_are_refused_with_the_remedy(string remedy, params string[] flags)
    {
        using var data = new ScratchFolder();

        var outcome = await Segbot.RunAsync(
            ["supervise", HostedRobot.Name, "--data", data.Root, .. flags, .. Station.FreePorts]);

        outcome.Complained(2, remedy);
        Assert.DoesNotContain("hunter2", outcome.Errors + outcome.Output, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(data.Root));
    }

    [Theory]
    [InlineData("https://north.invalid", "https://south.invalid", true)]
    [InlineData("http://127.0.0.1:1", "http://[::1]:2", true)]
    [InlineData("https://north.invalid", "http://127.0.0.1:2", false)]
    [InlineData("http://127.0.0.1:1", "http://south.invalid", false)]
    [InlineData("http://127.0.0.1:1", "https://south.invalid", false)]
    public void A_client_follows_only_where_it_is_as_safe_as_before(string from, string to, bool follows) =>
        Assert.Equal(follows, OwnerFollower.MayFollow(new Uri(from), new Uri(to)));
}
