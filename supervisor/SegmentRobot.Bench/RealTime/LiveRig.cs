using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Controller.Hosting;
using SegmentRobot.Plant;
using SegmentRobot.Plant.Chips;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Injection;

namespace SegmentRobot.Bench.RealTime;

/// <summary>
/// A supervisor and one controller service for each segment of a simulated robot, joined by real MQTT.
/// </summary>
internal sealed class LiveRig : IAsyncDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly Task[] _pis;

    private LiveRig(SupervisorServer supervisor, SimulatedRobot plant, SupervisorOptions options, ILoggerFactory logs)
    {
        Supervisor = supervisor;
        var (robot, broker, site) = (plant.Definition, supervisor.Listeners.Broker, options.Site);
        if (site is not null && options.Broker is not null)
        {
            // A site's Mosquitto has one port for supervisors and another for segments.
            broker = broker with { Port = site.Settings.MqttPort };
        }

        // Every bundle is read before any Pi starts, since one may be missing.
        LivePi[] pis =
        [
            .. from segment in robot.Segments.Index()
               let own = site?.BrokerFor(robot.Name, segment.Item.Name, broker) ?? broker
               let identity = new ControllerIdentity(robot.Name, segment.Item.Name, own, PayloadEncoding.Json)
               select new LivePi(new SimulatedPi(plant, segment.Index), identity, logs),
        ];
        _pis = [.. pis.Select(pi => Task.Run(() => pi.RunAsync(_stopping.Token)))];
    }

    public SupervisorServer Supervisor { get; }

    /// <summary>Ends with an exception if the supervisor or a controller breaks.</summary>
    public Task Running => Task.WhenAny([Supervisor.Running, .. _pis]).Unwrap();

    /// <param name="options">With exactly one robot.</param>
    /// <param name="add">See <see cref="SupervisorServer.StartAsync"/>.</param>
    /// <param name="map">The same.</param>
    /// <param name="jumpers">
    /// Stand in for a connected bench: every jumper is set, and faults go only through the injection points.
    /// </param>
    public static async Task<LiveRig> StartAsync(
        SupervisorOptions options,
        int seed,
        ChipKind chips,
        ILoggerFactory logs,
        Action<IServiceCollection>? add = null,
        Action<WebApplication>? map = null,
        bool jumpers = false)
    {
        var plant = LivePlant.Start(options.Robots.Single(), seed, chips);
        Array.ForEach(plant.Boards, board => board.BenchJumper = jumpers);
        var supervisor = await SupervisorServer.StartAsync(
            options with { Mend = (_, component) => plant.Mend(component) }, logs, Add, map);
        try
        {
            return new LiveRig(supervisor, plant, options, logs);
        }
        catch
        {
            await supervisor.DisposeAsync();
            throw;
        }

        void Add(IServiceCollection services)
        {
            if (!jumpers)
            {
                services.AddSingleton<IFaultTarget>(new SimulatedFaults(plant));
            }

            add?.Invoke(services);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(_pis).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stopping.Dispose();
        await Supervisor.DisposeAsync();
    }
}
