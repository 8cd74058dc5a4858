using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SegmentRobot.Cli.Serving;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;

namespace SegmentRobot.Dashboard.Tests.Harness;

/// <summary>A supervisor in this process that serves the dashboard on free ports of loopback.</summary>
internal abstract class Station(SupervisorServer server)
{
    protected static readonly ILoggerFactory Log = ServerFlags.CreateLog();

    public SupervisorServer Server => server;

    public Fleet Fleet => Service<FleetSource>().Fleet;

    public Controls Controls => Service<Controls>();

    /// <summary>Where the journal ends now, for <see cref="EventsAfter"/>.</summary>
    public uint Mark => Service<JournalStore>().LastSequence;

    public Uri Address(string path = "") => new(server.Listeners.Http, path);

    public T Service<T>()
        where T : notnull => server.Services.GetRequiredService<T>();

    public IReadOnlyList<Event> EventsAfter(uint mark) => Service<JournalStore>().EventsAfter(mark);

    protected static SupervisorOptions Options(ScratchFolder data, params RobotDefinition[] robots) =>
        new(robots, data.Root, Broker: null, HttpPort: 0, GrpcPort: 0, MqttPort: 0);
}
