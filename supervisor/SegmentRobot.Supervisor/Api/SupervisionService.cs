using Google.Protobuf;
using Grpc.Core;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Supervisor.Api;

/// <summary>The gRPC API. Each call is described in <c>supervisor.proto</c>.</summary>
internal sealed class SupervisionService(FleetSource source, Controls controls, Drops drops)
    : Supervision.SupervisionBase
{
    private static readonly JsonFormatter Json = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    private Fleet Fleet => source.Fleet;

    public override Task<StatusReply> GetStatus(StatusRequest request, ServerCallContext context) =>
        Task.FromResult(new StatusReply
        {
            Robots = { Fleet.Names(request.Robot).Select(Fleet.Status) },
            Dropped = drops.Describe(),
            Received = (ulong)drops.Received,
        });

    public override async Task<StatusJson> GetStatusJson(StatusRequest request, ServerCallContext context) =>
        new() { Text = Json.Format(await GetStatus(request, context)) };

    public override Task Watch(
        WatchRequest request, IServerStreamWriter<Update> responseStream, ServerCallContext context) =>
        new Watcher(Fleet, request, responseStream).RunAsync(context.CancellationToken);

    public override async Task<IncidentsReply> ListIncidents(IncidentsRequest request, ServerCallContext context)
    {
        // An incident that a client has been told of is never lost in a crash.
        var lists = await Task.WhenAll(Fleet.Names(request.Robot).Select(Fleet.IncidentsAsync));
        var all = lists.SelectMany(list => list);
        return new IncidentsReply { Incidents = { lists.Length == 1 ? all : all.OrderBy(incident => incident.Time) } };
    }

    public override Task<Lease> Lay(LayRequest request, ServerCallContext context) => controls.LayAsync(request);

    public override Task<Lease> Drive(DriveRequest request, ServerCallContext context) => controls.DriveAsync(request);

    public override Task<Lease> Retrieve(RetrieveRequest request, ServerCallContext context) =>
        controls.RetrieveAsync(request);

    public override Task<Lease> RenewLease(RenewRequest request, ServerCallContext context) =>
        Task.FromResult(controls.Renew(request));

    public override Task<Lease> ReleaseLease(ReleaseRequest request, ServerCallContext context) =>
        controls.ReleaseAsync(request);

    public override Task<Receipt> Stop(StopRequest request, ServerCallContext context) => controls.StopAsync(request);

    public override Task<Receipt> Resume(ResumeRequest request, ServerCallContext context) =>
        controls.ResumeAsync(request);

    public override Task<Receipt> Repair(RepairRequest request, ServerCallContext context) =>
        controls.RepairAsync(request, context.CancellationToken);

    public override async Task Flash(
        FlashRequest request, IServerStreamWriter<FlashReport> responseStream, ServerCallContext context)
    {
        await foreach (var report in controls.FlashAsync(request, context.CancellationToken))
        {
            await responseStream.WriteAsync(report, context.CancellationToken);
        }
    }
}
