using SegmentRobot.Cli.Client;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Driving;

/// <summary>Renews a lease from a thread of its own, so that a slow terminal cannot stop the robot.</summary>
internal sealed class LeaseKeeper
{
    private volatile Lease _latest;

    /// <param name="letGo">Cancel it to release the lease.</param>
    public LeaseKeeper(Connection connection, Lease granted, CancellationToken letGo)
    {
        _latest = granted;
        Ended = Task.Factory.StartNew(
            () => Keep(connection.Supervisor, letGo),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    public Lease Latest => _latest;

    public Task<Lease> Ended { get; }

    /// <summary>What kept the robot from setting off, or null if it did. Read it once the lease has ended.</summary>
    public string? HeldBackBy { get; private set; }

    private Lease Keep(Supervision.SupervisionClient supervisor, CancellationToken letGo)
    {
        var hasMoved = false;
        for (var sequence = 1u; !_latest.Ended; sequence++)
        {
            hasMoved |= _latest.State == "moving";
            HeldBackBy = hasMoved ? null : _latest.Detail;
            var (robot, id, echo) = (_latest.Robot, _latest.Id, _latest.ClockSeconds);
            _latest = sequence > 1 && letGo.WaitHandle.WaitOne(Leases.Heartbeat / 2)
                ? supervisor.ReleaseLease(new ReleaseRequest { Robot = robot, Id = id }, Connection.Soon)
                : supervisor.RenewLease(
                    new RenewRequest { Robot = robot, Id = id, Sequence = sequence, EchoSeconds = echo },
                    Connection.Soon);
        }

        return _latest;
    }
}
