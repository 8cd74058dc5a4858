using System.Net;
using Grpc.AspNetCore.Server;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Supervisor.Access;

/// <summary>With no site, none of this stands between a client and the supervisor.</summary>
internal static class AccessSetUp
{
    public static IServiceCollection AddAccess(this IServiceCollection services)
    {
        services.AddSingleton(provider => new TokenFile(provider.GetRequiredService<SupervisorOptions>().Site!.Folder));
        services.AddSingleton<AccessLimits>().AddSingleton<Allowances>().AddSingleton<Lobby>().AddSingleton<Gate>();
        services.AddSingleton<Keyring>().AddSingleton<Browsers>().AddSingleton<LeaseWarden>();
        services.AddSingleton<CallerInterceptor>();
        services.AddOptions<GrpcServiceOptions>().PostConfigure<SupervisorOptions>((grpc, options) =>
        {
            if (options.Site is not null)
            {
                grpc.MaxReceiveMessageSize = AccessLimits.RequestBytes;
                grpc.Interceptors.Add<CallerInterceptor>();
            }
        });
        return services;
    }

    /// <summary>Comes before any other middleware.</summary>
    public static WebApplication UseAccess(this WebApplication app)
    {
        app.MapGrpcService<ReceptionService>();
        var services = app.Services;
        if (services.HasSite())
        {
            services.GetRequiredService<Keyring>().Withdrawn += services.GetRequiredService<LeaseWarden>().EndLeasesOf;
            app.Use(services.GetRequiredService<Gate>().InvokeAsync);
        }

        return app;
    }

    /// <summary>For the API's and the dashboard's ports, ahead of TLS, so that a handshake counts too.</summary>
    public static ListenOptions UseLobby(this ListenOptions listen)
    {
        if (listen.ApplicationServices.HasSite())
        {
            var lobby = listen.ApplicationServices.GetRequiredService<Lobby>();
            listen.Use(next => connection => VisitAsync(lobby, connection, next));
        }

        return listen;
    }

    public static bool HasSite(this IServiceProvider services) =>
        services.GetRequiredService<SupervisorOptions>().Site is not null;

    private static async Task VisitAsync(Lobby lobby, ConnectionContext connection, ConnectionDelegate next)
    {
        var visit = new Visit((connection.RemoteEndPoint as IPEndPoint)?.Address, connection.Abort);
        connection.Features.Set(visit);
        lobby.Enter(visit);
        try
        {
            await next(connection);
        }
        finally
        {
            lobby.Leave(visit);
        }
    }
}
