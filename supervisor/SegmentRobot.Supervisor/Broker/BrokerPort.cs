using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using MQTTnet.AspNetCore;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>A connection's way to the embedded broker: past the limits, through TLS, and under the rules.</summary>
internal sealed class BrokerPort(Doorkeeper door, Site? site, Drops drops)
{
    public void Configure(ListenOptions listen)
    {
        listen.Use(next => connection => ReceiveAsync(connection, next));
        if (site is not null)
        {
            var certificate = SslStreamCertificateContext.Create(site.ServerCertificate, null, offline: true);
            listen.UseHttps(new TlsHandshakeCallbackOptions
            {
                // Never reached: the doorkeeper keeps the time, for TLS and MQTT together.
                HandshakeTimeout = door.Limits.Handshake + TimeSpan.FromMinutes(1),
                OnConnection = tls => new(TlsOptions(VisitOf(tls.Connection), certificate, site.Trust)),
            });
        }

        var broker = listen.ApplicationServices.GetRequiredService<MqttConnectionHandler>();
        var switchboard = listen.ApplicationServices.GetRequiredService<Switchboard>();
        listen.Run(connection => ServeAsync(connection, broker, switchboard));
    }

    private static Visit VisitOf(ConnectionContext connection) => (Visit)connection.Items[typeof(Visit)]!;

    private async Task ReceiveAsync(ConnectionContext connection, ConnectionDelegate next)
    {
        var address = ((IPEndPoint)connection.RemoteEndPoint!).Address;
        var visit = new Visit(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address, door.Now, connection.Abort);
        if (door.Visits.TryAdd(visit) is { } reason)
        {
            door.Refuse(visit, Refusal.Connections, reason);
            return;
        }

        try
        {
            connection.Items[typeof(Visit)] = visit;
            await next(connection);
        }
        finally
        {
            door.Visits.Remove(visit);
        }

        if (site is not null && !visit.IsAnswered)
        {
            door.Refuse(visit, Refusal.Handshake, "it left or failed in the handshake; it needs mqtts:// and a bundle");
        }
    }

    private SslServerAuthenticationOptions TlsOptions(
        Visit visit, SslStreamCertificateContext certificate, Trust trust) => new()
        {
            ServerCertificateContext = certificate,
            ApplicationProtocols = [],
            ClientCertificateRequired = true,
            CertificateChainPolicy = trust.Policy(Trust.ClientUse),

            // Each connection shows its certificate afresh, so that a revoked one is seen.
            AllowTlsResume = false,
            RemoteCertificateValidationCallback = (_, client, _, errors) =>
                door.Admits(visit, client as X509Certificate2, errors),
        };

    private async Task ServeAsync(ConnectionContext connection, MqttConnectionHandler broker, Switchboard switchboard)
    {
        using var channel = new GuardedChannel(connection, new(VisitOf(connection), door, drops), switchboard);
        try
        {
            await broker.ClientHandler(channel);
        }
        finally
        {
            await channel.Outlet.CloseAsync();
        }
    }
}
