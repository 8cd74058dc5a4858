namespace SegmentRobot.Cli.Tests.Bench;

public sealed class LoadCommandTests
{
    [Fact]
    public async Task A_flooded_supervisor_plans_for_every_fault_and_each_message_is_accounted_for()
    {
        using var scratch = new SegmentRobot.Tests.ScratchFolder();

        var run = await InProcess.RunAsync(
            ["bench", "load", .. "--segments 7 --seconds 1 --flood junk --json --scratch".Split(' '), scratch.Root]);

        long Count(string key) => run.Json.GetProperty(key).GetInt64();
        Assert.True(run.Exit == (Count("sent") == Count("received") ? 0 : 1), run.ToString());
        Assert.Equal(Count("sent"), Count("received") + Count("shed"));
        Assert.Equal((2, 0, 0), (Count("robots"), Count("commandsLost"), Count("unanswered")));
        Assert.All(["sent", "floodDropped"], key => Assert.True(Count(key) > 0, run.Output));
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Root));
    }

    [Theory]
    [InlineData("--segments", "1", "from 2 to 4000")]
    [InlineData("--segments", "4001", "from 2 to 4000")]
    [InlineData("--seconds", "1e9", "from 1 to 7200")]
    [InlineData("--seconds", "NaN", "Give a number above 0")]
    [InlineData("--per-robot", "33", "from 2 to 32")]
    [InlineData("--faults", "5000", "from 0.01 to 1000")]
    [InlineData("--flood", "water", "junk")]
    [InlineData("--scratch", "no such folder", "There is no folder")]
    public async Task Bad_input_is_refused_before_anything_starts(string flag, string value, string remedy)
    {
        var run = await InProcess.RunAsync("bench", "load", flag, value);

        Assert.Equal((2, ""), (run.Exit, run.Output));
        Assert.Contains(remedy, run.Errors);
    }
}
