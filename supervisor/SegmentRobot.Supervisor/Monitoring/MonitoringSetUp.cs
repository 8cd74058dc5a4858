using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace SegmentRobot.Supervisor.Monitoring;

internal static class MonitoringSetUp
{
    public static IServiceCollection AddMonitoring(this IServiceCollection services) => services;

    public static void MapMonitoring(this WebApplication app) => app.MapHealthChecks("/healthz");
}
