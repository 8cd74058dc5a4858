using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Supervisor.Monitoring;

/// <summary>One supervisor's meter, and OpenTelemetry's pipeline from it to Prometheus.</summary>
internal sealed class Exposition : IDisposable
{
    /// <summary>For the robots that other machines of a fleet may hand to this one.</summary>
    private const int SpareSeries = 4000;

    private readonly MeterProvider _provider;

    public Exposition(SupervisorOptions options)
    {
        // No label takes its value from a message or a person, so the robot files bound the number of series.
        var mostSeries = SpareSeries
            + options.Robots.Sum(robot => Math.Max(robot.Segments.Length, IncidentTally.Outcomes.Count));

        // Meters are found by name, and a process may hold several supervisors.
        _provider = Sdk.CreateMeterProviderBuilder()
            .AddMeter(Meter.Name)
            .AddView(instrument =>
                instrument.Meter != Meter ? MetricStreamConfiguration.Drop
                : new MetricStreamConfiguration { CardinalityLimit = IsOfRobots(instrument) ? mostSeries : 32 })
            .AddPrometheusExporter(exporter =>
            {
                (exporter.ScopeInfoEnabled, exporter.TargetInfoEnabled) = (false, false);
                exporter.ScrapeResponseCacheDurationMilliseconds = 0;
            })
            .Build();
    }

    /// <summary>A scrape has been answered.</summary>
    public event Action? Scraped;

    public Meter Meter { get; } = new("SegmentRobot.Supervisor");

    public IEndpointConventionBuilder Map(IEndpointRouteBuilder routes, string path) =>
        routes.MapPrometheusScrapingEndpoint(
            path,
            _provider,
            pipeline => pipeline.Use(async (context, next) =>
            {
                try
                {
                    await next(context);
                }
                finally
                {
                    Scraped?.Invoke();
                }
            }),
            optionsName: null);

    public void Dispose()
    {
        _provider.Dispose();
        Meter.Dispose();
    }

    private static bool IsOfRobots(Instrument instrument) =>
        instrument.Name.Split('.') is [_, "robot" or "segment" or "incidents", ..];
}
