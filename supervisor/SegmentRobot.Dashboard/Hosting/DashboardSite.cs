using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components.Endpoints;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Radzen;
using SegmentRobot.Dashboard.Access;
using SegmentRobot.Dashboard.Driving;
using SegmentRobot.Dashboard.Quality;
using SegmentRobot.Dashboard.Shell;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Dashboard.Hosting;

/// <summary>The dashboard, as the two hooks that a supervisor takes.</summary>
internal static class DashboardSite
{
    public static void Add(IServiceCollection services)
    {
        var others = services.Count;
        services.AddRazorComponents().AddInteractiveServerComponents(circuits =>
        {
            // A page holds nothing that a reload would lose, so a browser that has gone is soon forgotten.
            circuits.DisconnectedCircuitRetentionPeriod = TimeSpan.FromSeconds(30);
            circuits.DisconnectedCircuitMaxRetained = 16;
        });

        // The keys only have to outlast a circuit. The framework's start-up task would write some to the home folder.
        services.AddSingleton<IDataProtectionProvider>(_ => new EphemeralDataProtectionProvider());
        services.Remove(services.Skip(others).Single(service => service.ServiceType == typeof(IHostedService)));

        services.AddRadzenComponents();
        services.AddSingleton<Lookout>().AddSingleton<Jobs>().AddSingleton<Chronicle>();
        services.AddScoped<Person>().AddScoped<Notices>();
    }

    public static void Map(WebApplication app)
    {
        var site = app.Services.GetRequiredService<SupervisorOptions>().Site;
        app.Use(new SiteGuard(site).InvokeAsync);

        // They are the same in every copy of the program, and the sign-in page needs some.
        app.MapGet($"/{EmbeddedAssets.Folder}/{{**name}}", EmbeddedAssets.ServeAsync)
            .WithMetadata(NeedsAttribute.Nothing());
        HelmEndpoints.Map(app);
        if (site is not null)
        {
            SignInEndpoints.Map(app);
        }

        // No page takes a posted form, and the guard has already refused every other origin. Anyone signed in may see
        // every page; what a page can do is checked by Person.
        app.MapRazorComponents<Document>().DisableAntiforgery().AddInteractiveServerRenderMode(circuits =>
        {
            circuits.DisableWebSocketCompression = true;
            circuits.ContentSecurityFrameAncestorsPolicy = null;
        }).Add(endpoint => endpoint.Metadata.Add(new NeedsAttribute(Role.Viewer)
        {
            // A page's document has the stop button. Only its circuit is subject to limits.
            IsVital = endpoint.Metadata.OfType<ComponentTypeMetadata>().Any(),
        }));
    }
}
