using System.Text.Json.Nodes;
using SegmentRobot.Bench.Injection;
using SegmentRobot.Bench.Scenarios;
using SegmentRobot.Bench.Trials;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.Schemas;

namespace SegmentRobot.Formats.Tests.Schemas;

public sealed class ScenarioSchemaTests() : SchemaAgreement(FileSchema.Scenario, Shipped.Scenarios, Sections)
{
    private const string Sections = """
        robot: roomy
        without: [clutch]
        job: {metres: 1}
        faults: [{component: mid.bridge0, fault: dead, at-seconds: 1}]
        expect: {incidents: [{component: mid.bridge0}]}
        """;

    private static readonly RobotDefinition Reference = Shipped.RobotsByName["cable-layer-3"];

    // The schema cannot know the robot, so its bounds are those of one with the longest reel and the most levels.
    private static readonly ScenarioFile Reader = new(new Dictionary<string, RobotDefinition>(Shipped.RobotsByName)
    {
        ["roomy"] = Reference with
        {
            Cable = new() { LengthMetres = 100_000 },
            Levels = [.. Enumerable.Range(1, 16).Select(level => 1 - (level / 20.0))],
        },
    });

    [Fact]
    public void Both_give_each_component_the_same_faults()
    {
        var listed = Injector.List().Concat(Upsets.All).ToList();
        var components = listed.Select(each => each.Component.Replace("SEGMENT", "tail"));
        var documents =
            from component in components.Append("tail.x").Distinct()
            from fault in listed.Select(each => each.Fault).Append("x").Distinct()
            select Sample.With("/faults/0/component", component).With("/faults/0/fault", fault);

        Assert.All(documents, document => Assert.Equal(Refusal(document) is null, Satisfies(document)));
    }

    [Fact]
    public void The_suggestions_are_the_shipped_robots_and_the_components_of_the_reference()
    {
        var schema = new Document(JsonNode.Parse(FileSchema.Scenario.Text)!);

        Assert.Equal(Shipped.RobotsByName.Keys, Suggested("/properties/robot"));
        Assert.Equal(Reference.Components.Select(Reference.NameOf), Suggested("/definitions/component"));

        IEnumerable<string> Suggested(string path) => schema[$"{path}/examples"]!.AsArray().GetValues<string>();
    }

    private protected override object Parse(string text) => Reader.Parse(text, "scenario.yaml");

    private protected override IEnumerable<string> LongList(string path) =>
        path == "/without/0" ? Sabotage.Names : [$"the parser's choices for '{path}'"];

    private protected override bool IsWord(string path) =>
        base.IsWord(path) && path.Split('/')[^1] is not ("component" or "fault");
}
