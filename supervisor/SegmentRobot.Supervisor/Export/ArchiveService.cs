using Google.Protobuf;
using Grpc.Core;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Backup;
using SegmentRobot.Supervisor.History;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Export;

/// <summary>Serves <c>export.proto</c>. It reads the disk alone, and takes no lock that a robot needs.</summary>
internal sealed class ArchiveService(
    JournalStore journal, HistoryFolder history, SupervisorOptions options, ExportTurns turns, TimeProvider clock)
    : Archive.ArchiveBase
{
    [Needs(Role.Viewer)]
    public override Task ExportEvents(
        Selection request, IServerStreamWriter<Event> responseStream, ServerCallContext context) =>
        SendAsync(archivist => archivist.Events(request), responseStream, context);

    [Needs(Role.Viewer)]
    public override Task ExportIncidents(
        Selection request, IServerStreamWriter<Incident> responseStream, ServerCallContext context) =>
        SendAsync(archivist => archivist.Incidents(request), responseStream, context);

    [Needs(Role.Viewer)]
    public override Task ExportJobs(
        Selection request, IServerStreamWriter<PastJob> responseStream, ServerCallContext context) =>
        SendAsync(archivist => archivist.Jobs(request), responseStream, context);

    [Needs(Role.Viewer)]
    public override Task ExportTelemetry(
        TelemetryExportRequest request,
        IServerStreamWriter<TelemetryBlock> responseStream,
        ServerCallContext context) =>
        SendAsync(archivist => archivist.Telemetry(request), responseStream, context);

    [Needs(Role.Viewer)]
    public override Task<JobReportReply> GetJobReport(JobReportRequest request, ServerCallContext context) =>
        turns.TakeAsync(() => new JobReportReply { Html = ArchivistFor(context).Report(request, clock.GetUtcNow()) });

    [Needs(Role.Operator)]
    public override Task Backup(
        BackupRequest request, IServerStreamWriter<BackupPiece> responseStream, ServerCallContext context) =>
        turns.TakeForBackupAsync(() => Send(Pieces(), responseStream, context));

    private static bool Send<T>(IEnumerable<T> items, IServerStreamWriter<T> stream, ServerCallContext context)
    {
        foreach (var item in items)
        {
            stream.WriteAsync(item, context.CancellationToken).GetAwaiter().GetResult();
        }

        return true;
    }

    private IEnumerable<BackupPiece> Pieces() => journal is SqliteJournal file
        ? JournalCopy.Of(file.Path).Select(piece => new BackupPiece { Content = ByteString.CopyFrom(piece.Span) })
        : throw new RefusalException("This supervisor keeps its journal in PostgreSQL. Back that up with pg_dump.");

    private Task<bool> SendAsync<T>(
        Func<Archivist, IEnumerable<T>> read, IServerStreamWriter<T> stream, ServerCallContext context) =>
        turns.TakeAsync(() => Send(read(ArchivistFor(context)), stream, context));

    private Archivist ArchivistFor(ServerCallContext context) => new(
        Events(context.CancellationToken),
        options.Robots.ToDictionary(
            robot => robot.Name, IReadOnlyList<string> (robot) => [.. robot.Segments.Select(each => each.Name)]),
        () => history,
        name => options.Robots.First(robot => robot.Name == name));

    private IEnumerable<Event> Events(CancellationToken ended)
    {
        var (after, last) = (0u, journal.ReadLastSequence());
        while (after < last && journal.EventsAfter(after) is [.., var newest] page)
        {
            ended.ThrowIfCancellationRequested();
            after = newest.Sequence;
            foreach (var entry in page.Where(entry => entry.Sequence <= last))
            {
                yield return entry;
            }
        }
    }
}
