using SegmentRobot.Contracts.Robots;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Degradation.Planning;
using SegmentRobot.Degradation.Tests.Planning;

namespace SegmentRobot.Benchmarks.Planning;

/// <summary>
/// Every other segment has to borrow, and the direct path slows the robot so much that many drives could be idled at no
/// loss, which widens the planner's search.
/// </summary>
internal static class HardCase
{
    public static Episode Of(int segments)
    {
        var tail = segments - 1;
        var robot = new RobotDefinition
        {
            Name = "benchmark",
            Segments = [.. Enumerable.Range(0, segments).Select(index => new SegmentDefinition(
                $"s{index}",
                Importance: index == tail ? 3 : index == 0 ? 2 : 1,
                index == tail ? Tool.Feeder : index == 0 ? Tool.Camera : Tool.None,
                SegmentDefinition.MaxBridges,
                Guardian: index == tail ? tail - 1 : index + 1))],
        };
        Part[] borrower = [Part.Bridge0, Part.Bridge2, Part.Bridge3], lender = [Part.Bridge1, Part.EncoderLeft];
        var failed = ComponentSet
            .Of(Enumerable.Range(0, tail)
                .SelectMany(index => (index % 2 == 0 ? borrower : lender).Select(part => new Component(index, part))))
            .With(new Component(tail, Part.Mcu));
        var healthy = Configuration.Initial(robot);
        return new Episode("the hard case", robot, failed, healthy, [], Planner.Plan(robot, failed, healthy));
    }
}
