using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.Schemas;

namespace SegmentRobot.Formats.Tests.Schemas;

public sealed class RobotSchemaTests() : SchemaAgreement(FileSchema.Robot, Shipped.Robots, Sections + Rates)
{
    private const string Sections = """
        name: sample
        segments: [{name: head}, {name: tail, tool: feeder}]
        procedures: [D]
        levels: [0.5]
        quality: {}
        limits: {}
        cable: {}
        failure-rates:
        """;

    private static string Rates => string.Concat(FailureRatesSection.Keys.Select(key => $"\n  {key}: {{per-hour: 0}}"));

    [Theory]
    [InlineData("/segments/1/bridges", 2, false)]
    [InlineData("/segments/1/bridges", 3, true)]
    [InlineData("/segments/0/bridges", 2, true)]
    public void Both_want_a_bridge_for_each_motor(string path, int bridges, bool isRight)
    {
        var document = Sample.With(path, bridges);

        Assert.Equal((isRight, isRight), (Satisfies(document), Refusal(document) is null));
    }

    [Fact]
    public void Both_take_the_same_names() => Gen
        .Select(Gen.OneOf("/name", "/segments/0/name"), Texts.Soup(4, "a", "7", "-", ".", "duct", new('x', 32)))
        .Where((_, name) => !name.EndsWith('\n'))
        .Select((path, name) => Sample.With(path, name))
        .Always(200, document => Assert.Equal(Refusal(document) is null, Satisfies(document)));

    private protected override object Parse(string text) => RobotFile.Parse(text, "robot.yaml");

    private protected override IEnumerable<string> LongList(string path) =>
        path == "/failure-rates" ? FailureRatesSection.Keys : [$"the parser's choices for '{path}'"];
}
