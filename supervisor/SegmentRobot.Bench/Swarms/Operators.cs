using Grpc.Core;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Bench.Swarms;

/// <summary>An operator for each robot, who drives it through the gRPC API and renews ten times a second.</summary>
internal sealed class Operators(IReadOnlyList<LightRobot> robots, Supervision.SupervisionClient api)
{
    public const string Person = "the load generator";

    /// <summary>Calls that leave together share a write to the socket.</summary>
    private const int Groups = 10;

    private readonly (Task? Call, Lease? Lease, uint Sequence)[] _held = new (Task?, Lease?, uint)[robots.Count];
    private int _leasesLost;

    /// <summary>A lease that has ended is taken again.</summary>
    public int LeasesLost => _leasesLost;

    public Beat Renewals => new(Leases.Heartbeat / Groups, (number, _) =>
    {
        for (var index = (int)(number % Groups); index < robots.Count; index += Groups)
        {
            if (_held[index].Call?.IsCompleted != false && robots[index].Segments[0].IsSupervised)
            {
                _held[index].Call = RenewAsync(index);
            }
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
