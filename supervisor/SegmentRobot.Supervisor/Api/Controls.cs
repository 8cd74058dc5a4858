using System.Runtime.CompilerServices;
using SegmentRobot.Avr.Flashing;
using SegmentRobot.Avr.Hex;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Api;

/// <summary>
/// What an operator can do to a robot, for the gRPC API and the dashboard alike. Each action is described in
/// <c>supervisor.proto</c>, and throws <see cref="InputException"/> or <see cref="RefusalException"/> with a sentence
/// for the person.
/// </summary>
internal sealed class Controls(FleetSource source, SupervisorOptions options)
{
    /// <summary>Five seconds, which is longer than a reconfiguration takes.</summary>
    private const int MostWaitsForRepair = 50;

    private Fleet Fleet => source.Fleet;

    public Task<Lease> LayAsync(LayRequest request) => GrantAsync(
        request.Robot,
        request.Holder,
        session =>
            Order.Lay(session.Robot, request.Metres, request.HasMetresPerSecond ? request.MetresPerSecond : null));

    public Task<Lease> DriveAsync(DriveRequest request) => GrantAsync(
        request.Robot,
        request.Holder,
        session => Order.Drive(session.Robot, request.HasMetresPerSecond ? request.MetresPerSecond : null));

    public Task<Lease> RetrieveAsync(RetrieveRequest request) => GrantAsync(
        request.Robot,
        request.Holder,
        session => Order.Retrieve(session.Robot, request.HasMetres ? request.Metres : null, session.PositionMetres));

    public Lease Renew(RenewRequest request) => Fleet.One(request.Robot).Step(session => session.Helm.Renew(request));

    public Task<Lease> ReleaseAsync(ReleaseRequest request) =>
        Fleet.One(request.Robot).StepAndWriteAsync(session => session.Helm.Release(request.Id));

    public async Task<Receipt> StopAsync(StopRequest request) => new()
    {
        Text = await EmergencyStop.StopAsync(Fleet, Fleet.Names(request.Robot), People.NameOf(request.Person)),
    };

    public async Task<Receipt> ResumeAsync(ResumeRequest request) => new()
    {
        Text = await Fleet.One(request.Robot).StepAndWriteAsync(
            session => session.Latches.Resume(People.NameOf(request.Person))),
    };

    public async Task<Receipt> RepairAsync(RepairRequest request, CancellationToken cancellation)
    {
        var host = Fleet.One(request.Robot);
        var component = host.Robot.ParseComponent(request.Component);
        for (var waits = 0; ; waits++)
        {
            var text = await host.StepAndWriteAsync(session =>
                session.Repairs.MustWait && waits < MostWaitsForRepair ? null : Record(session));
            if (text is not null)
            {
                return new Receipt { Text = text };
            }

            await Task.Delay(Leases.Heartbeat, cancellation);
        }

        string Record(RobotSession session)
        {
            var recorded = session.Repairs.Record(component, People.NameOf(request.Person));
            options.Mend?.Invoke(host.Robot, component);
            return recorded;
        }
    }

    /// <summary>Cancelling ends the reports, and not the update.</summary>
    public async IAsyncEnumerable<FlashReport> FlashAsync(
        FlashRequest request, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var host = Fleet.One(request.Robot);
        var image = FirmwareImage.Of(MemoryImage.Of(0, request.Image.ToByteArray()), "The image");
        var segment = request.Segment.Length == 0 ? null : (int?)(host.Robot.FindSegment(request.Segment)
            ?? throw new InputException(
                $"{host.Robot.Name} has no segment {Wording.Quote(request.Segment)}. " +
                $"Use one of: {string.Join(", ", host.Robot.Segments.Select(each => each.Name))}."));
        var ask = await host.StepAndWriteAsync(session => session.Flash(image, segment, People.NameOf(request.Person)));
        for (var (told, isOver) = (0, false); !isOver;)
        {
            await Task.Delay(Leases.Heartbeat, cancellation);
            (var reports, isOver) = await host.StepAndWriteAsync(_ => ask());
            foreach (var report in reports.Skip(told))
            {
                yield return report;
            }

            told = reports.Count(report => report.State != "flashing");
        }
    }

    private Task<Lease> GrantAsync(string robot, string holder, Func<RobotSession, Order> order) =>
        Fleet.One(robot).StepAndWriteAsync(session => session.Grant(order(session), People.NameOf(holder)));
}
