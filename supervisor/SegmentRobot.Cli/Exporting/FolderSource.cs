using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Backup;
using SegmentRobot.Supervisor.Export;
using SegmentRobot.Supervisor.History;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Cli.Exporting;

/// <summary>Reads a data folder, or a backup, with the code that a supervisor would use.</summary>
/// <param name="robotFile">Null for the shipped robot of the same name.</param>
internal sealed class FolderSource(string place, string? robotFile) : IExportSource
{
    private readonly StoredJournal _journal = StoredJournal.Open(place);

    private Archivist Archivist => new(
        _journal.Events,
        _journal.Memories().ToDictionary(
            robot => robot.Key,
            IReadOnlyList<string> (robot) => [.. robot.Value.Condition?.Segments.Select(each => each.Name) ?? []]),
        History,
        FileOf);

    public IEnumerable<Event> Events(Selection selection) => Archivist.Events(selection);

    public IEnumerable<Incident> Incidents(Selection selection) => Archivist.Incidents(selection);

    public IEnumerable<PastJob> Jobs(Selection selection) => Archivist.Jobs(selection);

    public IEnumerable<TelemetryBlock> Telemetry(TelemetryExportRequest request) => Archivist.Telemetry(request);

    public string Report(JobReportRequest request) => Archivist.Report(request, now: null);

    public IEnumerable<ReadOnlyMemory<byte>> Backup() => JournalCopy.Of(place);

    public void Dispose() => _journal.Dispose();

    private HistoryFolder History() => Directory.Exists(place)
        ? new HistoryFolder(place, HistoryLimits.Default)
        : throw new InputException($"{place} is a journal, which holds no telemetry. Name the data folder.");

    /// <summary>The diagram needs the ladder and the wiring, which the journal does not hold.</summary>
    private RobotDefinition FileOf(string name)
    {
        var isShipped = typeof(RobotSource).Assembly.GetManifestResourceInfo($"{name}.yaml") is not null;
        var robot = RobotSource.Load(robotFile ?? (isShipped ? name : throw new InputException(
            $"The report needs the robot file of {name}. Name it with --robot-file.")));
        if (robot.Name != name)
        {
            throw new InputException($"{robotFile} describes {robot.Name}. Give --robot-file the file of {name}.");
        }

        // It throws if the file has other parts than the journal knows.
        _ = _journal.Memories()[name].Condition is { } stored ? Condition.Restore(robot, stored) : null;
        return robot;
    }
}
