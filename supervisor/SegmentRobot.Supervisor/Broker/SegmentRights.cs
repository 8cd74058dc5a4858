using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>
/// The topics that one segment may use: the embedded broker's rules, and the source of Mosquitto's ACL. A guardian
/// needs no more than any other, since it speaks and is commanded for its neighbour on its own topics.
/// </summary>
internal sealed class SegmentRights(string robot, string segment)
{
    /// <summary>The name in its certificate, and its only client id.</summary>
    public string Name { get; } = Credentials.NameOf(robot, segment);

    /// <summary>The most frequent comes first.</summary>
    public string[] Writes { get; } = Topics(
        robot, segment, Subject.Telemetry, Subject.Points, Subject.Symptoms, Subject.Result, Subject.Presence);

    public string[] Reads { get; } = Topics(robot, segment, Subject.Command, Subject.Inject);

    public static IEnumerable<SegmentRights> Of(IEnumerable<RobotDefinition> robots) =>
        robots.SelectMany(robot => robot.Segments.Select(segment => new SegmentRights(robot.Name, segment.Name)));

    public bool MayWrite(string? topic) => Array.IndexOf(Writes, topic) >= 0;

    public bool MayRead(string? filter) => Array.IndexOf(Reads, filter) >= 0;

    private static string[] Topics(string robot, string segment, params Subject[] subjects) =>
        [.. subjects.Select(subject => new Topic(robot, segment, subject).ToString())];
}
