namespace SegmentRobot.Formats.Tests.Compatibility;

/// <summary>With SEGBOT_GENERATE=1, as <c>tests/extend-proto-baseline</c> sets it, this writes the baseline.</summary>
public sealed class OurProtosTests
{
    private const string BaselinePath = "tests/SegmentRobot.Formats.Tests/Compatibility/baseline.txt";
    private const string Remedy = "Programs and stored files rely on these. Restore them, and add beside them.";

    [Fact]
    public void The_proto_files_keep_every_promise_of_the_baseline()
    {
        var (root, baseline) = (Repository.PathOf(""), new Baseline(Repository.PathOf(BaselinePath)));
        string[] folders = ["common", "controller", "hardware", "supervisor"];
        var files = Protoc.Compile(
            [Repository.PathOf("common/SegmentRobot.Contracts/Protos"), root],
            folders
                .SelectMany(each => Directory.GetFiles(Repository.PathOf(each), "*.proto", SearchOption.AllDirectories))
                .Where(path => !Path.GetRelativePath(root, path).Split('/').Any(folder => folder is "bin" or "obj")));

        var breaks = Environment.GetEnvironmentVariable("SEGBOT_GENERATE") == "1"
            ? baseline.Extend(files)
            : baseline.BreaksBy(files);

        Assert.True(breaks.Count == 0, string.Join('\n', [.. breaks, Remedy]));
    }

    [Theory]
    [InlineData("segbot.v1.Supervision")]
    [InlineData("segbot.v1.Telemetry")]
    [InlineData("segbot.journal.Progress")]
    [InlineData("segbot.history.StoredRow")]
    public void The_baseline_covers_the_API_the_segments_and_what_is_stored(string name) =>
        Assert.Contains($"\n{name}: ", Shipped.Text(BaselinePath), StringComparison.Ordinal);
}
