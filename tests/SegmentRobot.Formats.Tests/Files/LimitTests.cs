using System.Text;
using SegmentRobot.Avr.Hex;
using SegmentRobot.Cli.Analyze.Markov;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Cli.Hex;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Campaigns;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Controller.Hosting.Configuration;
using SegmentRobot.Reliability.Blocks;

namespace SegmentRobot.Formats.Tests.Files;

/// <summary>The limits that <c>docs/compatibility.md</c> states hold for every kind of file.</summary>
public sealed class LimitTests : IDisposable
{
    private static readonly Func<string, object>[] YamlReaders =
    [
        RobotSource.Load,
        Shipped.ScenarioReader.Load,
        ModelSource.Load,
        path => BlockFile.Parse(YamlFile.ReadText(path), path),
        path => ControllerFile.Read(path, new Overrides(), isPi: false),
    ];

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("#", 262_145, "larger than the limit of 262,144 bytes")]
    [InlineData("[", 262_144, "deeper than the limit of 16")]
    [InlineData("{a: ", 65_536, "deeper than the limit of 16")]
    [InlineData("- ", 131_072, "deeper than the limit of 16")]
    [InlineData("? ", 131_072, "deeper than the limit of 16")]
    [InlineData("- 1\n", 20_000, "limit of 20,000 keys and values")]
    public void YAML_past_a_limit_is_refused_by_every_reader(string piece, int times, string words) =>
        AssertRefused(string.Concat(Enumerable.Repeat(piece, times)), words);

    [Fact]
    public void Aliases_cannot_multiply_a_file() => AssertRefused(
        Chain(9, below => $"[{string.Join(", ", Enumerable.Repeat(below, 9))}]"), "with its aliases written out");

    [Fact]
    public void Aliases_cannot_nest_deeper_than_brackets_can()
    {
        Assert.NotNull(YamlFile.Parse(Chain(14, below => $"[{below}]"), "file.yaml"));
        AssertRefused(Chain(15, below => $"[{below}]"), "file.yaml:16: the nesting is deeper than the limit of 16");
    }

    [Fact]
    public void A_file_that_is_wrong_throughout_gets_its_first_problems_and_a_count_of_the_rest()
    {
        var text = "name: a\nsegments: [{name: b}, {name: c, tool: feeder}]\n"
            + string.Concat(Enumerable.Range(0, 5000).Select(index => $"key{index}: 1\n"));

        var lines = Assert.Throws<InvalidFileException>(() => RobotSource.Load(Save(text))).Message.Split('\n');

        Assert.Equal(101, lines.Length);
        Assert.Contains(":102: the file has an unknown key, 'key99'", lines[99], StringComparison.Ordinal);
        Assert.Contains(":103: there are 4,900 more problems", lines[100], StringComparison.Ordinal);
    }

    [Fact]
    public void Other_files_are_refused_by_their_size()
    {
        var path = _scratch.PathOf("huge.bin");
        using (var sparse = File.Create(path))
        {
            sparse.SetLength(3L << 30);
        }

        AssertRefused(() => CampaignFile.Load(path), "limit of 1,048,576 bytes");
        AssertRefused(() => BinaryFile.Read(path), "limit of 16,777,216 bytes");
        AssertRefused(() => HexFile.Read(path).SoundImage(), "limit of 16,777,216 bytes");
    }

    /// <summary>Values of which each is made of aliases of the one before.</summary>
    private static string Chain(int links, Func<string, string> around) => Enumerable.Range(1, links).Aggregate(
        new StringBuilder("a0: &a0 x\n"),
        (text, link) => text.Append(FormattableString.Invariant($"a{link}: &a{link} {around($"*a{link - 1}")}\n")),
        text => text.ToString());

    private static void AssertRefused(Func<object?> read, string words) =>
        Assert.Contains(words, Assert.ThrowsAny<InputException>(read).Message, StringComparison.Ordinal);

    private void AssertRefused(string yaml, string words)
    {
        var path = Save(yaml);
        Assert.All(YamlReaders, read => AssertRefused(() => read(path), words));
    }

    private string Save(string text) => Saving.Plain.Write(_scratch.PathOf("file.yaml"), text);
}
