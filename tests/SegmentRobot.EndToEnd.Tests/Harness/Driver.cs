using Grpc.Core;

namespace SegmentRobot.EndToEnd.Tests.Harness;

/// <summary>
/// Drives forward over gRPC until it is disposed of or the supervisor is gone. If an overloaded host costs it the
/// lease, it takes a new one at once.
/// </summary>
internal sealed class Driver : IAsyncDisposable
{
    private readonly Task _driving;
    private readonly bool _outlastsRefusals;
    private volatile bool _isDone;

    /// <param name="outlastsRefusals">For a test in which the supervisor is meant to lose the robot.</param>
    public Driver(Station station, bool outlastsRefusals = false)
    {
        _outlastsRefusals = outlastsRefusals;
        _driving = Task.Factory.StartNew(
            () => Drive(station.Api), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public async ValueTask DisposeAsync()
    {
        _isDone = true;
        try
        {
            await _driving;
        }
        catch (RpcException error) when (_outlastsRefusals || error.StatusCode != StatusCode.FailedPrecondition)
        {
            // The test has killed the supervisor.
        }
    }

    private void Drive(Supervision.SupervisionClient api)
    {
        var lease = new Lease { Ended = true };
        for (var sequence = 1u; !_isDone; sequence++)
        {
            lease = lease.Ended
                ? api.Drive(new DriveRequest { Holder = "tester" })
                : api.RenewLease(new() { Id = lease.Id, Sequence = sequence, EchoSeconds = lease.ClockSeconds });
            Thread.Sleep(Contracts.Leases.Heartbeat / 2);
        }

        api.ReleaseLease(new ReleaseRequest { Id = lease.Id });
    }
}
