using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Journal.Postgres;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Ownership;

/// <summary>Where a supervisor in a fleet differs from one on its own, as it starts.</summary>
internal static partial class FleetSetUp
{
    /// <returns>The journal, and the lock on the data folder if the journal does not hold it.</returns>
    public static (JournalStore Journal, IDisposable? FolderLock) OpenJournal(SupervisorOptions options, ILogger log)
    {
        if (options.Fleet is not { } fleet)
        {
            FleetMark.Refuse(options.DataFolder, "Give --database");
            return (SqliteJournal.Open(options.DataFolder), null);
        }

        var journal = PostgresJournal.Open(fleet.Database);
        FileStream? folderLock = null;
        try
        {
            if (File.Exists(Path.Combine(options.DataFolder, SqliteJournal.FileName)))
            {
                using var file = SqliteJournal.Open(options.DataFolder);
                JournalImport.Copy(file, journal, options.Robots.Select(robot => robot.Name))
                    .ForEach(robot => LogNotImported(log, robot, file.Path));
            }

            folderLock = FolderLock.Take(options.DataFolder);
            FleetMark.Leave(options.DataFolder);
            return (journal, folderLock);
        }
        catch (Exception error) when (error is InputException or RefusalException or JournalException)
        {
            journal.Dispose();
            folderLock?.Dispose();
            throw error is JournalException
                ? new RefusalException($"The journal cannot be imported ({error.Message}). Try again.", error)
                : error;
        }
    }

    public static IKeeper Keep(
        SupervisorOptions options, Listeners listeners, Hosts hosts, JournalStore journal, TimeProvider clock,
        ILoggerFactory logs)
    {
        if (options.Fleet is not { } fleet)
        {
            return new SoleKeeper(options.Robots, hosts);
        }

        var (server, dashboard) = (Advertised(listeners.Grpc), Advertised(listeners.Http));
        var self = new Owner
        {
            Name = fleet.Name ?? server.Authority,
            Server = server.GetLeftPart(UriPartial.Authority),
            Dashboard = dashboard.GetLeftPart(UriPartial.Authority),
        };
        return new FleetKeeper(options, self, hosts, journal, clock, logs.CreateLogger<FleetKeeper>());

        Uri Advertised(Uri local) => listeners.Announced(local) is var announced && fleet.Host is { } host
            ? new UriBuilder(announced) { Host = host }.Uri
            : announced;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The fleet already has a past for {Robot}, so that in {Path} is not used. Check its failed parts and latches.")]
    private static partial void LogNotImported(ILogger log, string robot, string path);
}
