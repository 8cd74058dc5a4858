using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace SegmentRobot.Supervisor.Access;

internal static class AccessSetUp
{
    public static IServiceCollection AddAccess(this IServiceCollection services) => services;

    /// <summary>Comes before any other middleware.</summary>
    public static WebApplication UseAccess(this WebApplication app) => app;
}
