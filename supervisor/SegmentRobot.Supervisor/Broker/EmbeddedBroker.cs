using Microsoft.Extensions.DependencyInjection;
using MQTTnet.AspNetCore;
using MQTTnet.Server;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>The MQTT broker that runs inside the supervisor, behind one of its listeners.</summary>
internal sealed class EmbeddedBroker : IAsyncDisposable
{
    /// <summary>Many segments' bursts, so that one segment's cannot push another's messages out of a queue.</summary>
    private const int MostPendingMessages = 8192;

    private static readonly TimeSpan SweepPeriod = TimeSpan.FromMilliseconds(500);

    private readonly MqttServer _server;
    private readonly Timer _sweeper;

    private EmbeddedBroker(MqttServer server, Doorkeeper door) =>
        (_server, _sweeper) = (server, new Timer(_ => door.Sweep(), null, SweepPeriod, SweepPeriod));

    public static async Task<EmbeddedBroker> StartAsync(IServiceProvider services)
    {
        var factory = new MqttServerFactory();
        var options = factory.CreateServerOptionsBuilder().WithMaxPendingMessagesPerClient(MostPendingMessages);
        var server = factory.CreateMqttServer(options.Build(), [services.GetRequiredService<MqttConnectionHandler>()]);
        services.GetRequiredService<Switchboard>().Attach(server);
        await server.StartAsync();
        return new EmbeddedBroker(server, services.GetRequiredService<Listeners>().DoorkeeperFrom(services));
    }

    public async ValueTask DisposeAsync()
    {
        await _sweeper.DisposeAsync();
        await _server.StopAsync();
        _server.Dispose();
    }
}
