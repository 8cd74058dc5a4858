using System.Text.Json;
using System.Text.RegularExpressions;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.Schemas;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Init;

/// <summary>A robot file that is to be added to a site.</summary>
internal sealed partial record NewRobot(RobotDefinition Robot, string Text)
{
    public string FileName => $"{SiteLayout.Robots}/{Robot.Name}.yaml";

    /// <summary>Null if none is asked for, or the site has it. A site with no robot gets the reference.</summary>
    /// <exception cref="InputException">The request is wrong, or the file's place is taken.</exception>
    public static NewRobot? For(InitRequest request, SiteFolder folder, IReadOnlyList<RobotDefinition> present)
    {
        if (request is { Robot: null, Segments: null, Name: null } && present.Count > 0)
        {
            return null;
        }

        var added = From(request);
        if (present.Any(robot => robot.Name.Equals(added.Robot.Name, StringComparison.OrdinalIgnoreCase)))
        {
            folder.Note(
                $"The site has a robot named {added.Robot.Name}, whose file is kept. To change it, edit it in " +
                $"{folder.PathOf(SiteLayout.Robots)}. To add another, give --name.");
            return null;
        }

        return folder.Has(added.FileName)
            ? throw new InputException(
                $"{folder.PathOf(added.FileName)} holds a robot of another name. Rename that file, or give --name.")
            : added;
    }

    private static NewRobot From(InitRequest request)
    {
        var source = request.Robot ?? RobotSource.Reference;
        var text = request switch
        {
            { Robot: not null, Segments: not null } =>
                throw new InputException("--robot and --segments each describe a robot. Give one of them."),
            { Segments: < RobotDefinition.MinSegments or > RobotDefinition.MaxSegments } => throw new InputException(
                $"--segments cannot be {request.Segments}. " +
                $"Give {RobotDefinition.MinSegments} to {RobotDefinition.MaxSegments}."),
            { Segments: { } count } => OfLength((int)count),
            _ => RobotSource.Text(source),
        };
        var robot = RobotFile.Parse(text, source);
        if (request.Name is { } name)
        {
            text = Renamed(text, name, source);
            robot = robot with { Name = name };
        }

        return new NewRobot(robot, FileSchema.Robot.WithModeline(text));
    }

    private static string Renamed(string text, string name, string source)
    {
        // A JSON string is YAML too, whatever it holds. The robot file's own rules then judge the name.
        var renamed = NameLine().Replace(text, _ => $"name: {JsonSerializer.Serialize(name)}", 1);
        try
        {
            return RobotFile.Parse(renamed, source).Name == name
                ? renamed
                : throw new InputException($"{source} has no line of its own for 'name'. Rename the robot there.");
        }
        catch (InvalidFileException error)
        {
            throw new InputException($"--name cannot be used: {error.Problems[0].Cause}. {error.Problems[0].Remedy}.");
        }
    }

    /// <summary>Each segment is guarded by the one behind it, and the tail by the one in front.</summary>
    private static string OfLength(int count)
    {
        var middle = Enumerable.Range(1, count - 2).Select(number => count == 3 ? "mid" : $"mid{number}");
        string[] names = ["head", .. middle, "tail"];
        var segments = names.Select((name, index) =>
            index == 0 ? $"  - {{name: {name}, importance: 2, tool: camera, guardian: {names[1]}}}"
            : index < count - 1 ? $"  - {{name: {name}, importance: 1, guardian: {names[index + 1]}}}"
            : $"  - {{name: {name}, importance: 3, tool: feeder, guardian: {names[^2]}}}");
        var rates = FailureRates().Match(RobotSource.Text("cable-layer-8")).Value;
        return $"""
            # An editor that knows the schema explains every key, and offers those that are left out here.
            version: 1
            name: cable-layer-{count}

            # From the front to the back.
            segments:
            {string.Join('\n', segments)}

            {rates}
            """;
    }

    [GeneratedRegex(@"^name *: *[^\s#]+", RegexOptions.Multiline)]
    private static partial Regex NameLine();

    /// <summary>The section, with the comment above it.</summary>
    [GeneratedRegex(@"^(#.*\n)*failure-rates:.*\n( .*\n)+", RegexOptions.Multiline)]
    private static partial Regex FailureRates();
}
