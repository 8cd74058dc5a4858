using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Export;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Supervisor.Monitoring;

/// <summary>What those who watch a supervisor from outside are given: metrics, health and exports.</summary>
internal static class MonitoringSetUp
{
    public static IServiceCollection AddMonitoring(this IServiceCollection services)
    {
        services.AddSingleton<Exposition>().AddSingleton<ExportTurns>();
        services.AddCompanion<Metering>().AddCompanion<Liveness>();
        services.AddHealthChecks().AddCheck<Liveness>(nameof(Liveness));
        return services;
    }

    public static void MapMonitoring(this WebApplication app)
    {
        app.MapHealthChecks("/healthz");
        app.MapHealthChecks("/readyz", new() { ResponseWriter = Explain }).Needs(Role.Viewer);
        app.MapHealthChecks("/livez", new() { ResponseWriter = Explain, Predicate = IsLiveness }).Needs(Role.Viewer);
        app.Services.GetRequiredService<Exposition>().Map(app, "/metrics").Needs(Role.Viewer);
        app.MapGrpcService<ArchiveService>();
    }

    private static bool IsLiveness(HealthCheckRegistration check) => check.Name == nameof(Liveness);

    /// <summary>The verdict, and then a line for each thing that is wrong.</summary>
    private static Task Explain(HttpContext context, HealthReport report)
    {
        context.Response.ContentType = "text/plain; charset=utf-8";
        var causes = report.Entries.Values.Where(entry => entry.Status != HealthStatus.Healthy);
        return context.Response.WriteAsync(
            string.Concat(causes.Select(entry => $"{entry.Description}\n").Prepend($"{report.Status}\n")));
    }
}
