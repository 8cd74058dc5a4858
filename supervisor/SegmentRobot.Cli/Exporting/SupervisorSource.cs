using Grpc.Core;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Exporting;

/// <summary>Asks a running supervisor. No call has a deadline, since a month of telemetry takes its time.</summary>
internal sealed class SupervisorSource(Archive.ArchiveClient archive, CancellationToken interrupted) : IExportSource
{
    private CallOptions Options => new(cancellationToken: interrupted);

    public IEnumerable<Event> Events(Selection selection) => All(archive.ExportEvents(selection, Options));

    public IEnumerable<Incident> Incidents(Selection selection) => All(archive.ExportIncidents(selection, Options));

    public IEnumerable<PastJob> Jobs(Selection selection) => All(archive.ExportJobs(selection, Options));

    public IEnumerable<TelemetryBlock> Telemetry(TelemetryExportRequest request) =>
        All(archive.ExportTelemetry(request, Options));

    public string Report(JobReportRequest request) => archive.GetJobReport(request, Options).Html;

    public IEnumerable<ReadOnlyMemory<byte>> Backup() =>
        All(archive.Backup(new(), Options)).Select(piece => piece.Content.Memory);

    public void Dispose()
    {
        // The connection is its command's.
    }

    private IEnumerable<T> All<T>(AsyncServerStreamingCall<T> call)
    {
        using (call)
        {
            foreach (var item in call.ResponseStream.ReadAllAsync(interrupted).ToBlockingEnumerable(interrupted))
            {
                yield return item;
            }
        }
    }
}
