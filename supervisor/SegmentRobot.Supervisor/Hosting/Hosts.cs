using System.Collections.Immutable;
using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Ownership;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Hosting;

/// <summary>The robots that this supervisor hosts now. A keeper adds them, and each leaves when it closes.</summary>
internal sealed partial class Hosts(
    JournalStore journal, JournalWriter writer, Pump pump, IReadOnlyList<ICompanion> companions, ILogger<Hosts> log)
{
    private readonly Lock _gate = new();
    private volatile ImmutableDictionary<string, RobotHost> _byName = [];
    private volatile IReadOnlyList<RobotHost> _all = [];

    /// <summary>The list is replaced, and never changed.</summary>
    public IReadOnlyList<RobotHost> All => _all;

    public bool IsConnected => pump.IsConnected;

    public RobotHost? Find(string robot) => _byName.GetValueOrDefault(robot) is { IsClosed: false } host ? host : null;

    /// <summary>Rebuilds a robot from the journal. It hears and says nothing until it is added.</summary>
    /// <param name="predecessor">The robot's last host here. If that failed, the journal is told why.</param>
    /// <exception cref="Contracts.InputException">The journal does not fit the robot file.</exception>
    /// <exception cref="JournalException">The journal cannot be read now.</exception>
    public RobotHost Prepare(RobotDefinition robot, Tenure? tenure = null, RobotHost? predecessor = null)
    {
        var host = new RobotHost(robot, journal.Load(robot.Name), writer, pump.Publish)
        {
            Companions = companions,
            Tenure = tenure,
        };
        foreach (var companion in companions)
        {
            companion.Welcome(host);
        }

        if (predecessor?.Failure is { } failure)
        {
            host.Record(
                EventKind.Warning,
                $"The last session of {robot.Name} failed with {failure.GetType().Name}, and the robot stopped. " +
                "The supervisor's log has the details.");
        }

        return host;
    }

    public void Add(IReadOnlyList<RobotHost> hosts)
    {
        Change(added: hosts);
        foreach (var host in hosts)
        {
            _ = RemoveOnceClosedAsync(host);
        }
    }

    /// <summary>Ends every job, tells the segments to stand, and saves the progress.</summary>
    public void CloseAll()
    {
        foreach (var host in All)
        {
            host.Close();
        }
    }

    [LoggerMessage(LogLevel.Error, "{Robot} cannot be loaded from the journal, and stands until it can: {Cause}")]
    public partial void LogUnloadable(string robot, string cause);

    private async Task RemoveOnceClosedAsync(RobotHost host)
    {
        await host.Closed;
        if (host.Failure is { } failure)
        {
            LogFailure(host.Robot.Name, failure);
        }

        Change(added: []);
    }

    /// <summary>Drops all that have closed, so that a swarm which closes together costs few changes.</summary>
    private void Change(IReadOnlyList<RobotHost> added)
    {
        lock (_gate)
        {
            if (added.Count > 0 || _all.Any(host => host.IsClosed))
            {
                _all = [.. _all.Where(host => !host.IsClosed), .. added];
                _byName = _all.ToImmutableDictionary(host => host.Robot.Name);
                pump.Serve(_all);
            }
        }
    }

    [LoggerMessage(
        LogLevel.Error,
        "The session of {Robot} has failed. That robot stops, and is supervised again from the journal.")]
    private partial void LogFailure(string robot, Exception error);
}
