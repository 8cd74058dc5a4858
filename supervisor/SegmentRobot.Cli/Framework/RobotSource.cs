using SegmentRobot.Contracts.Files;
using SegmentRobot.Contracts.Robots;

namespace SegmentRobot.Cli.Framework;

/// <summary>Loads a robot from its file, or by the name of one of the shipped robots.</summary>
internal static class RobotSource
{
    public const string Reference = "cable-layer-3";

    public const string Help = "A robot file, or a shipped robot: cable-layer-2, cable-layer-3 or cable-layer-8.";

    public static RobotDefinition Load(string pathOrName) => RobotFile.Parse(Text(pathOrName), pathOrName);

    public static string Text(string pathOrName)
    {
        using var shipped = File.Exists(pathOrName)
            ? null
            : typeof(RobotSource).Assembly.GetManifestResourceStream($"{pathOrName}.yaml");
        return shipped is null ? YamlFile.ReadText(pathOrName) : new StreamReader(shipped).ReadToEnd();
    }
}
