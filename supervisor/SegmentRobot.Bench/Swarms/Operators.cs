using Grpc.Core;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Bench.Swarms;

/// <summary>An operator for each robot, who drives it through the gRPC API and renews ten times a second.</summary>
internal sealed class Operators(IReadOnlyList<LightRobot> robots, Supervision.SupervisionClient api)
{
    public const string Person = "the load generator";

    private readonly (Task? Call, Lease? Lease, uint Sequence)[] _held = new (Task?, Lease?, uint)[robots.Count];
    private int _leasesLost;

    /// <summary>A lease that has ended is taken again.</summary>
    public int LeasesLost => _leasesLost;

    public Beat Renewals => new(Leases.Heartbeat / robots.Count, (number, _) =>
    {
        var index = (int)(number % robots.Count);
        if (_held[index].Call?.IsCompleted != false && robots[index].Segments[0].IsSupervised)
        {
            _held[index].Call = RenewAsync(index);
        }
    });

    private async Task RenewAsync(int index)
    {
        try
        {
            var lease = _held[index].Lease = _held[index].Lease is { Ended: false } held
                ? await api.RenewLeaseAsync(new RenewRequest
                {
                    Robot = held.Robot,
                    Id = held.Id,
                    Sequence = ++_held[index].Sequence,
                    EchoSeconds = held.ClockSeconds,
                })
                : await api.DriveAsync(new DriveRequest { Robot = robots[index].Name, Holder = Person });
            Interlocked.Add(ref _leasesLost, lease.Ended ? 1 : 0);
        }
        catch (RpcException)
        {
            // The next turn tries again. A robot that stays refused shows as one that is not driving.
        }
    }
}
