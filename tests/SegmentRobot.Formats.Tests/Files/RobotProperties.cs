using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using SegmentRobot.Contracts.Robots;

namespace SegmentRobot.Formats.Tests.Files;

public sealed class RobotProperties
{
    private static readonly JsonSerializerOptions Spelling = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.KebabCaseLower,
        DictionaryKeyPolicy = JsonNamingPolicy.KebabCaseLower,
        Converters = { new JsonStringEnumConverter() },
    };

    private static readonly Gen<double> Shares = Gen.Double[0.01, 1];

    private static readonly Gen<ImmutableArray<SegmentDefinition>> Chains =
        from count in Gen.Int[RobotDefinition.MinSegments, RobotDefinition.MaxSegments]
        from feeder in Gen.Int[0, count - 1]
        from drafts in Gen.Select(Texts.Name, Gen.Int[1, 1000], Gen.Bool, Gen.Int[2, 4], Gen.Int[-1, 1]).Array[count]
        select drafts.Select((draft, at) =>
        {
            var (name, importance, hasCamera, bridges, side) = draft;
            var tool = at == feeder ? Tool.Feeder : hasCamera && bridges > 2 ? Tool.Camera : Tool.None;
            var guardian = side == 0 || at + side < 0 || at + side == count ? (int?)null : at + side;
            return new SegmentDefinition($"{name}-{at}", importance, tool, at == feeder ? 3 : bridges, guardian);
        }).ToImmutableArray();

    private static readonly Gen<RobotDefinition> Robots =
        from name in Texts.Name
        from segments in Chains
        from policy in Gen.Enum<Policy>()
        from procedures in Gen.OneOf(Procedure.D, Procedure.E1, Procedure.E2, Procedure.E3).Array[0, 4]
        from levels in Shares.Array[1, 16]
        from rates in Gen.Select(Gen.Enum<Part>(), Shares).Array[0, 8]
        from x in Shares.Array[15]
        select new RobotDefinition
        {
            Name = name,
            Segments = segments,
            Policy = policy,
            Procedures = [.. procedures],
            Levels = [.. levels.Distinct().OrderDescending()],
            Quality = new() { Overload = 1 + x[0], NoEncoderSpeed = x[1], DirectSpeed = x[2] },
            Limits = new()
            {
                DefaultMetresPerSecond = 0.05 + (x[3] / 5),
                MaxMetresPerSecond = 0.3 + (x[4] / 5),
                RetrieveMetresPerSecond = 0.05 + (x[5] / 5),
                DriveAmperes = x[6],
                FeederAmperes = 3 * x[7],
                CameraAmperes = 3 * x[8],
            },
            Cable = new()
            {
                LengthMetres = 5000 * x[9],
                TensionNewtons = 50 * x[10],
                DragNewtonsPerMetre = x[11] / 100,
                ReleaseNewtons = 100 + (100 * x[12]),
                SlipNewtons = 200 + (100 * x[13]),
                LimitNewtons = 300 + (100 * x[14]),
            },
            FailureRates = rates.DistinctBy(rate => rate.Item1).ToImmutableDictionary(r => r.Item1, r => r.Item2),
        };

    [Fact]
    public void Any_sound_robot_reads_back_exactly() => Robots.Always(
        150, robot => Assert.Equal(Contents.Of(robot), Contents.Of(RobotFile.Parse(Write(robot), "robot.yaml"))));

    [Fact]
    public void Any_list_of_a_robots_components_reads_back_from_their_names() => Robots
        .SelectMany(robot => Gen.OneOf([.. robot.Components]).List[0, 4].Select(list => (robot, list)))
        .Always(100, each => Assert.Equal(
            each.list, each.robot.ParseComponents([string.Join(" , ", each.list.Select(each.robot.NameOf))])));

    [Fact]
    public void Any_other_text_is_no_component()
    {
        var robot = Shipped.RobotsByName["cable-layer-3"];

        Texts.Spliced(["mid.pi", "tail.motor-tool", "head.bridge0"], "mid", "tail", ".", "-", "1", "4", "pi", "PI")
            .AreReadOrRefused(500, text => Assert.Equal(text.Trim(), robot.NameOf(robot.ParseComponent(text))));
    }

    private static string Write(RobotDefinition robot) => JsonSerializer.Serialize(
        new
        {
            robot.Name,
            robot.Policy,
            robot.Procedures,
            robot.Levels,
            robot.Quality,
            robot.Limits,
            robot.Cable,
            robot.FailureRates,
            Segments = robot.Segments.Select(segment => new
            {
                segment.Name,
                segment.Importance,
                segment.Tool,
                segment.Bridges,
                Guardian = segment.Guardian is { } guardian ? robot.Segments[guardian].Name : null,
            }),
        },
        Spelling);
}
