using SegmentRobot.Contracts.Robots;

namespace SegmentRobot.Bench.Swarms;

/// <summary>Writes the robot files of a swarm. Each robot is built like the reference robot.</summary>
internal static class SwarmFiles
{
    /// <summary>With no rates, the prognosis would have nothing to work out.</summary>
    private const string FailureRates =
        "failure-rates: {pi: 37e-6, uplink: 5e-6, supply: 4e-6, switch: 3e-6, bridge: 2e-6, encoder: 2e-6, " +
        "tension: 2e-6, direct: 2e-6, motor: 1.3e-6, link: 1e-6, standby-link: 1e-6, firmware: 1e-6, mcu: 5.4e-9}";

    /// <summary>The length of each robot. No robot has one segment, so a last odd one goes elsewhere.</summary>
    public static List<int> Lengths(int segments, int perRobot)
    {
        List<int> lengths = [.. Enumerable.Repeat(perRobot, segments / perRobot)];
        switch (segments % perRobot)
        {
            case 1 when perRobot < RobotDefinition.MaxSegments:
                lengths[^1]++;
                break;
            case 1:
                lengths[^1]--;
                lengths.Add(2);
                break;
            case > 1 and var rest:
                lengths.Add(rest);
                break;
        }

        return lengths;
    }

    public static List<string> Write(string folder, int segments, int perRobot) =>
        [.. Lengths(segments, perRobot).Select((length, index) => Write(folder, $"robot-{index + 1}", length))];

    /// <summary>Returns the file's path.</summary>
    public static string Write(string folder, string name, int length)
    {
        var segments = Enumerable.Range(0, length).Select(index =>
            index == 0 ? $"{{name: head, importance: 2, tool: camera, guardian: {NameOf(1)}}}"
            : index == length - 1 ? $"{{name: tail, importance: 3, tool: feeder, guardian: {NameOf(index - 1)}}}"
            : $"{{name: {NameOf(index)}, importance: 1, guardian: {NameOf(index + 1)}}}");
        var path = Path.Combine(folder, $"{name}.yaml");
        File.WriteAllText(path, $"name: {name}\nsegments: [{string.Join(", ", segments)}]\n{FailureRates}\n");
        return path;

        string NameOf(int index) => index == 0 ? "head" : index == length - 1 ? "tail" : $"mid{index}";
    }
}
