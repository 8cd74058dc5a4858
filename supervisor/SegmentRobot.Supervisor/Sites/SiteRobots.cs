using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;

namespace SegmentRobot.Supervisor.Sites;

/// <summary>The robot files in a site's folder.</summary>
internal static class SiteRobots
{
    /// <summary>Leaves out hidden files, which editors and macOS put beside the real ones.</summary>
    public static IReadOnlyList<string> FilesIn(string site)
    {
        var folder = Path.Combine(site, SiteLayout.Robots);
        try
        {
            return
            [
                .. (Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
                    .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml")
                    .Where(path => !Path.GetFileName(path).StartsWith('.'))
                    .Order(StringComparer.Ordinal),
            ];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder} cannot be read. Check its owner and permissions.", error);
        }
    }

    /// <exception cref="InputException">A file is wrong, or two name the same robot.</exception>
    public static IReadOnlyList<RobotDefinition> Load(string site)
    {
        var files = FilesIn(site).Select(path => (Path: path, Robot: RobotFile.Load(path))).ToList();

        // Names become folders, and some file systems do not tell capitals from small letters.
        var sharing = files.GroupBy(file => file.Robot.Name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(name => name.Count() > 1);
        return sharing is null
            ? [.. files.Select(file => file.Robot)]
            : throw new InputException(
                $"{string.Join(" and ", sharing.Select(file => file.Path))} have the same name, {sharing.Key}. " +
                "Give each robot its own, differing in more than case.");
    }
}
