using Microsoft.Extensions.DependencyInjection;
using MQTTnet.AspNetCore;
using MQTTnet.Server;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>The MQTT broker that runs inside the supervisor, behind one of its listeners.</summary>
internal sealed class EmbeddedBroker : IAsyncDisposable
{
    private readonly MqttServer _server;

    private EmbeddedBroker(MqttServer server) => _server = server;

    public static async Task<EmbeddedBroker> StartAsync(IServiceProvider services)
    {
        var factory = new MqttServerFactory();
        var connections = services.GetRequiredService<MqttConnectionHandler>();
        var server = factory.CreateMqttServer(factory.CreateServerOptionsBuilder().Build(), [connections]);
        await server.StartAsync();
        var serve = connections.ClientHandler;
        connections.ClientHandler = channel => serve(new GuestChannel(channel));
        return new EmbeddedBroker(server);
    }

    public async ValueTask DisposeAsync()
    {
        await _server.StopAsync();
        _server.Dispose();
    }
}
