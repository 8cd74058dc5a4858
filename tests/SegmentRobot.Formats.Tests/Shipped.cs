using SegmentRobot.Bench.Scenarios;
using SegmentRobot.Contracts.Robots;

namespace SegmentRobot.Formats.Tests;

/// <summary>The files that come with SegmentRobot, as paths from the repository's root.</summary>
internal static class Shipped
{
    public static string[] Robots { get; } = In("hardware/robots");

    public static string[] Scenarios { get; } = In("hardware/scenarios");

    public static string[] Models { get; } = In("models");

    public static string[] Diagrams { get; } = In("models/blocks");

    public static Dictionary<string, RobotDefinition> RobotsByName { get; } =
        Robots.Select(path => RobotFile.Load(Repository.PathOf(path))).ToDictionary(robot => robot.Name);

    public static ScenarioFile ScenarioReader { get; } = new(RobotsByName);

    public static string Text(string path) => File.ReadAllText(Repository.PathOf(path));

    public static IEnumerable<Document> Documents(string[] paths) => paths.Select(path => Document.Of(Text(path)));

    private static string[] In(string folder) =>
    [
        .. Directory.GetFiles(Repository.PathOf(folder), "*.yaml")
            .Select(path => $"{folder}/{Path.GetFileName(path)}")
            .Order(StringComparer.Ordinal),
    ];
}
