using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet.AspNetCore;
using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Alarms;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.History;
using SegmentRobot.Supervisor.Injection;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Monitoring;
using SegmentRobot.Supervisor.Ownership;

namespace SegmentRobot.Supervisor.Hosting;

/// <summary>A running supervisor: its journal, its broker, its robots and its API.</summary>
internal sealed class SupervisorServer : IAsyncDisposable
{
    private readonly JournalStore _journal;
    private readonly WebApplication _app;
    private readonly Drops _drops = new();
    private Fleet? _fleet;
    private Companions? _companions;

    private SupervisorServer(
        SupervisorOptions options, ILoggerFactory logs, JournalStore journal, Action<IServiceCollection>? add)
    {
        _journal = journal;
        Listeners = new Listeners(options, _drops);

        // The empty builder reads no settings from files or the environment, so nothing there can open a port.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore()
            .UseSockets(ConfigureSockets)
            .ConfigureKestrel(Listeners.Configure);
        var services = builder.Services;
        services.AddSingleton(logs).AddSingleton(options).AddSingleton(journal).AddSingleton(_drops).AddRouting();
        services.AddSingleton<IHostLifetime, CallersLifetime>().AddSingleton<FleetSource>().AddSingleton<Controls>();
        services.AddSingleton(TimeProvider.System).AddSingleton<HistoryReader>();
        services.AddSingleton(_ => new HistoryFolder(options.DataFolder, options.History));
        services.AddCompanion<HistoryRecorder>().AddCompanion<AlarmDesk>();
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1));
        services.AddGrpc(grpc => grpc.Interceptors.Add<ErrorInterceptor>());
        services.AddGrpcReflection();
        services.AddGrpcHealthChecks(grpc => grpc.Services.Map(Contracts.V1.Supervision.Descriptor.FullName, _ => true))
            .AddCheck("supervisor", Health);
        services.AddMqttConnectionHandler().AddSingleton<Switchboard>();
        services.AddSingleton(Listeners).AddInjection();
        services.AddSingleton<ICompanion, Prognoses.Prognoser>();
        services.AddAccess().AddMonitoring();
        add?.Invoke(services);
        _app = builder.Build().UseAccess();
    }

    public Listeners Listeners { get; }

    /// <summary>Ends with an exception if the supervisor breaks.</summary>
    public Task Running => _fleet!.Running;

    public IServiceProvider Services => _app.Services;

    private IDisposable? FolderLock { get; init; }

    private EmbeddedBroker? Broker { get; set; }

    /// <param name="add">Adds services for <paramref name="map"/>, and any <see cref="ICompanion"/>.</param>
    /// <param name="map">Adds endpoints beside the supervisor's own.</param>
    /// <exception cref="InputException">The robots or the data folder cannot be used.</exception>
    /// <exception cref="Sessions.RefusalException">A port or the data folder is in use.</exception>
    public static async Task<SupervisorServer> StartAsync(
        SupervisorOptions options,
        ILoggerFactory logs,
        Action<IServiceCollection>? add = null,
        Action<WebApplication>? map = null)
    {
        if (options.Robots.CountBy(robot => robot.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException($"Two robot files have the name {twice}. Give each robot its own.");
        }

        var (journal, folderLock) = FleetSetUp.OpenJournal(options, logs.CreateLogger<SupervisorServer>());
        var server = new SupervisorServer(options, logs, journal, add) { FolderLock = folderLock };
        try
        {
            map?.Invoke(server._app);
            await server.ListenAsync();

            // Only now, so that a supervisor which cannot have its ports leaves the journal as it found it.
            server.Supervise(options, logs);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_companions is not null)
        {
            await _companions.DisposeAsync();
        }

        if (_fleet is not null)
        {
            await _fleet.DisposeAsync();
        }

        if (Broker is not null)
        {
            await Broker.DisposeAsync();
        }

        await _app.StopAsync();
        await _app.DisposeAsync();
        _journal.Dispose();
        FolderLock?.Dispose();
    }

    private void ConfigureSockets(SocketTransportOptions sockets)
    {
        sockets.CreateBoundListenSocket = Listeners.Bind;

        // For each of a swarm's messages, these save a system call and a trip through the thread pool's queue. All
        // still runs on the pool, so a handler that blocks holds up only its own connection.
        (sockets.WaitForDataBeforeAllocatingBuffer, sockets.UnsafePreferInlineScheduling) = (false, true);
    }

    private async Task ListenAsync()
    {
        _app.MapGrpcService<SupervisionService>();
        _app.MapGrpcService<InjectionService>();
        _app.MapGrpcService<AnnunciatorService>();
        _app.MapGrpcService<HistorianService>();
        _app.MapGrpcReflectionService();
        _app.MapGrpcHealthChecksService();
        _app.MapMonitoring();

        Broker = await EmbeddedBroker.StartAsync(Services);
        await _app.StartAsync();
    }

    private void Supervise(SupervisorOptions options, ILoggerFactory logs)
    {
        ICompanion[] companions = [.. Services.GetServices<ICompanion>()];
        var history = Services.GetRequiredService<HistoryFolder>();
        var switchboard = options.Broker is null ? Services.GetRequiredService<Switchboard>() : null;
        _fleet = new Fleet(
            hosts => FleetSetUp.Keep(options, Listeners, hosts, _journal, TimeProvider.System, logs),
            _journal, Listeners.Broker, switchboard, _drops, companions, history.ShedOldest, logs);
        Services.GetRequiredService<FleetSource>().Offer(_fleet);
        _companions = new Companions(companions, _fleet, logs.CreateLogger<Companions>());
    }

    private HealthCheckResult Health() =>
        _fleet is not { IsConnected: true } ? HealthCheckResult.Unhealthy("No connection to the broker.")
        : _fleet.Keeper.Problem is not null ? HealthCheckResult.Unhealthy("No connection to the database.")
        : _fleet.Robots.Any(host => host.Look(session => session.Latches.JournalProblem) is not null)
            ? HealthCheckResult.Unhealthy("The journal cannot be written.")
        : HealthCheckResult.Healthy();

    /// <summary>Leaves signals to whoever started the server.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
