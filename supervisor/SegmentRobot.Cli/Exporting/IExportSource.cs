using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Exporting;

/// <summary>The calls of <c>export.proto</c>. Each answer comes as it is enumerated.</summary>
internal interface IExportSource : IDisposable
{
    IEnumerable<Event> Events(Selection selection);

    IEnumerable<Incident> Incidents(Selection selection);

    IEnumerable<PastJob> Jobs(Selection selection);

    IEnumerable<TelemetryBlock> Telemetry(TelemetryExportRequest request);

    string Report(JobReportRequest request);

    IEnumerable<ReadOnlyMemory<byte>> Backup();
}
