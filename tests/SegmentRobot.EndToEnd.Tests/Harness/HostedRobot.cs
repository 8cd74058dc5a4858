using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Bench;
using SegmentRobot.Bench.RealTime;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Controller.Hosting;
using SegmentRobot.Plant;
using SegmentRobot.Plant.Chips;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.EndToEnd.Tests.Harness;

/// <summary>
/// The simulated reference robot and its controllers, inside the test. It outlives any <c>segbot supervise</c>, and a
/// test can see what it truly does.
/// </summary>
internal sealed class HostedRobot : IAsyncDisposable
{
    public const string Name = "cable-layer-3";

    private readonly CancellationTokenSource _stopping = new();
    private readonly Task[] _pis;

    /// <param name="site">Whose bundles the controllers have.</param>
    public HostedRobot(Uri broker, ChipKind chips = ChipKind.Twin, Site? site = null)
    {
        var address = new BrokerAddress(broker.Host, broker.Port);
        Plant = LivePlant.Start(RobotFile.Load(Repository.RobotFile(3)), seed: 1, chips);
        _pis =
        [
            .. from segment in Plant.Definition.Segments.Index()
               let own = site?.BrokerFor(Name, segment.Item.Name, address) ?? address
               let identity = new ControllerIdentity(Name, segment.Item.Name, own, PayloadEncoding.Json)
               let pi = new LivePi(new SimulatedPi(Plant, segment.Index), identity, NullLoggerFactory.Instance)
               select Task.Run(() => pi.RunAsync(_stopping.Token)),
        ];
    }

    public SimulatedRobot Plant { get; }

    public double Metres => Read(plant => plant.Chassis.Metres);

    public bool IsRolling => Read(plant => plant.Chassis.MetresPerSecond > 0.05);

    public T Read<T>(Func<SimulatedRobot, T> look)
    {
        using var now = Plant.Enter();
        return look(Plant);
    }

    public void Break(string component) =>
        Plant.Inject(Plant.Definition.ParseComponent(component), SegmentRobot.Plant.Faults.Fault.Dead);

    public void Mend(string component) => Plant.Mend(Plant.Definition.ParseComponent(component));

    /// <summary>Waits until every bridge is off and the robot has stopped coasting.</summary>
    public Task StandsAsync() => Wait.UntilAsync(
        () => Read(plant => Math.Abs(plant.Chassis.MetresPerSecond) < 0.001
            && plant.Boards.SelectMany(board => board.Bridges).All(bridge => bridge.Duty is null)),
        () => "the robot to stand");

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(_pis);
        _stopping.Dispose();
    }
}
