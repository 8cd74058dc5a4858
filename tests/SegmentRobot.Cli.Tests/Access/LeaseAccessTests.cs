using Grpc.Core;
using SegmentRobot.Cli.Driving;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.Cli.Tests.Access;

/// <summary>A busy machine can cost a test its lease. It then takes another, as an operator would.</summary>
[Collection(SiteStation.Name)]
public sealed class LeaseAccessTests(SiteStation station)
{
    [Fact]
    public async Task Only_its_holder_can_renew_or_release_a_lease()
    {
        await station.ReadyAsync();
        var (holder, other) = (station.Hire(Role.Operator), station.Hire(Role.Engineer));
        var browser = await station.SignInAsync(other.Token);
        var lease = await holder.Line.Supervisor.DriveAsync(new() { Holder = other.Name });

        Status[] answers =
        [
            await SiteStation.StatusOfAsync(other.Line.Supervisor.RenewLeaseAsync(Renewal(lease, 1))),
            await SiteStation.StatusOfAsync(other.Line.Supervisor.ReleaseLeaseAsync(new() { Id = lease.Id })),
        ];
        Assert.All(answers, answer => Assert.Equal(StatusCode.PermissionDenied, answer.StatusCode));
        foreach (var action in (string[])["renew", "release"])
        {
            Assert.Contains($"is {holder.Name}'s", (await browser.HelmAsync(action, new { lease.Id })).Text("refused"));
        }

        Assert.False(station.Host.Look(session => session.Helm.Current?.IsFresh ?? false));
        Assert.True((await holder.Line.Supervisor.ReleaseLeaseAsync(new() { Id = lease.Id })).Ended);
    }

    [Fact]
    public async Task A_recorded_job_that_is_sent_again_moves_nothing()
    {
        await station.ReadyAsync();
        var api = station.Hire(Role.Operator).Line.Supervisor;
        var (order, recorded) = (new DriveRequest(), new List<RenewRequest>());
        var lease = await api.DriveAsync(order);
        while (lease.State != "moving")
        {
            lease = lease.Ended ? await api.DriveAsync(order) : lease;
            recorded.Add(Renewal(lease, (uint)recorded.Count + 1));
            lease = await api.RenewLeaseAsync(recorded[^1]);
        }

        // The last renewal, again and again, does not keep the lease alive.
        await Wait.UntilAsync(async () => (lease = await api.RenewLeaseAsync(recorded[^1])).Ended, () => "its end");
        Assert.Equal("expired", lease.State);

        // The order is granted, but a grant moves nothing, and no old renewal fits it, even under its id.
        var again = await api.DriveAsync(order);
        foreach (var renewal in recorded.Concat(recorded.Select(each => new RenewRequest(each) { Id = again.Id })))
        {
            Assert.NotEqual("moving", (await api.RenewLeaseAsync(renewal)).State);
            Assert.Null(station.Host.Look(session => session.Helm.Motion));
        }
    }

    [Fact]
    public async Task A_revocation_ends_a_held_lease_and_an_open_stream_and_no_other()
    {
        using var others = station.Hire(Role.Viewer).Line.Supervisor.Watch(new());
        await others.ResponseStream.MoveNext();
        for (var why = "nothing was heard"; why.Contains("nothing was heard", StringComparison.Ordinal);)
        {
            await station.ReadyAsync();
            var (name, _, line) = station.Hire(Role.Operator);
            using var watch = line.Supervisor.Watch(new());
            await watch.ResponseStream.MoveNext();
            var keeper = new LeaseKeeper(line, await line.Supervisor.DriveAsync(new()), CancellationToken.None);
            await Wait.UntilAsync(() => keeper.Latest is { State: "moving" } or { Ended: true }, () => "motion");

            station.Tokens.Revoke(name);

            var refusal = await SiteStation.StatusOfAsync(line.Supervisor.GetStatusAsync(new()));
            Assert.Equal(new Status(StatusCode.Unauthenticated, Denial.Revoked.Text).ToString(), refusal.ToString());
            why = station.Host.Look(session => session.Helm.Describe(keeper.Latest.Id).Detail);
            Assert.Matches($"nothing was heard|the token of {name} is no longer accepted", why);
            var end = await Assert.ThrowsAsync<RpcException>(
                async () => await watch.ResponseStream.ReadAllAsync().CountAsync());
            Assert.Equal(Denial.Revoked.Text, end.Status.Detail);
            await ((Task)keeper.Ended).WaitAsync(Wait.Patience).ContinueWith(_ => { }, TaskScheduler.Default);
        }

        await others.ResponseStream.ReadAllAsync()
            .FirstAsync(update => update.Event?.Text.Contains("no longer accepted", StringComparison.Ordinal) == true);
    }

    private static RenewRequest Renewal(Lease lease, uint sequence) =>
        new() { Id = lease.Id, Sequence = sequence, EchoSeconds = lease.ClockSeconds };
}
