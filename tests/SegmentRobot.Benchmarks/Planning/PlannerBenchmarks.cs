using BenchmarkDotNet.Attributes;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Degradation.Checking;
using SegmentRobot.Degradation.Classes;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Degradation.Planning;

namespace SegmentRobot.Benchmarks.Planning;

/// <summary>BenchmarkDotNet derives from this class, so it is public and not sealed.</summary>
[MemoryDiagnoser]
public class PlannerBenchmarks
{
    private static readonly ComponentSet OneBridge = ComponentSet.Of(new Component(1, Part.Bridge0));

    private RobotDefinition _robot = null!;
    private Configuration _healthy = null!;
    private ComponentSet _many = null!;
    private Plan _planForMany = null!;

    [Params(3, 32)]
    public int Segments { get; set; }

    [GlobalSetup]
    public void Build() => (_, _robot, _many, _healthy, _, _planForMany) = HardCase.Of(Segments);

    [Benchmark]
    public Plan PlanOneFault() => Planner.Plan(_robot, OneBridge, _healthy);

    [Benchmark]
    public Plan PlanManyFaults() => Planner.Plan(_robot, _many, _healthy);

    [Benchmark]
    public IReadOnlyList<string> CheckManyFaults() => PlanChecker.Check(_robot, _many, _healthy, _planForMany);

    [Benchmark]
    public Outlook OutlookWhenHealthy() => Outlook.Of(_robot, ComponentSet.Empty, _healthy);
}
