using SegmentRobot.Cli.Analyze.Markov;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Reliability.Blocks;
using SegmentRobot.Reliability.Growth.Csv;

namespace SegmentRobot.Formats.Tests.Files;

/// <summary>Every shipped file, from disk, with and without a byte-order mark, in each encoding and line end.</summary>
public sealed class SavedFileTests
{
    [Fact]
    public void Robots_load_the_same() => LoadTheSame(Shipped.Robots, RobotSource.Load);

    [Fact]
    public void Scenarios_load_the_same() => LoadTheSame(Shipped.Scenarios, Shipped.ScenarioReader.Load);

    [Fact]
    public void Markov_models_load_the_same() => LoadTheSame(Shipped.Models, ModelSource.Load);

    [Fact]
    public void Block_diagrams_load_the_same() =>
        LoadTheSame(Shipped.Diagrams, path => BlockFile.Parse(YamlFile.ReadText(path), path));

    [Fact]
    public void Failure_times_load_the_same() => LoadTheSame(
        ["models/growth/ten-failures.csv"],
        path => FailureCsv.Parse(TextFile.Read(path, FailureCsv.MaxBytes, FailureCsv.LegacyEncoding), path, new()));

    [Fact]
    public void A_mistake_is_told_in_the_same_words_and_on_the_same_line()
    {
        using var scratch = new ScratchFolder();
        var text = "name: a\n\nsegments: [{name: b}, {name: c, tool: fëeder}]\n";

        Assert.All(Saving.All, saving =>
        {
            var path = saving.Write(scratch.PathOf("robot.yaml"), text);
            var problem = Assert.Single(Assert.Throws<InvalidFileException>(() => RobotSource.Load(path)).Problems);
            Assert.Equal((3, "'tool' cannot be 'fëeder'"), (problem.Line, problem.Cause));
        });
    }

    private static void LoadTheSame(string[] files, Func<string, object> load)
    {
        using var scratch = new ScratchFolder();
        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            var (path, text) = (scratch.PathOf(Path.GetFileName(file)), Shipped.Text(file));
            var plain = Contents.Of(load(Saving.Plain.Write(path, text)));
            Assert.All(Saving.All, saving => Assert.Equal(plain, Contents.Of(load(saving.Write(path, text)))));
        });
    }
}
