using System.Net;
using System.Net.Sockets;
using Google.Protobuf;
using Grpc.Core;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.Cli.Tests.Access;

/// <summary>Small limits that never refill, so that nothing depends on the machine's speed.</summary>
public sealed class CrampedStation : SiteStation
{
    private protected override AccessLimits Limits => new()
    {
        Requests = new(20, 1, TimeSpan.FromDays(1)),
        FailedSignIns = new(3, 1, TimeSpan.FromDays(1)),
        CallsInProgress = 2,
        Connections = 3,
        AnonymousConnections = 4,
    };
}

public sealed class LimitTests(CrampedStation station) : IClassFixture<CrampedStation>
{
    [Fact]
    public async Task Past_their_rate_a_person_can_still_renew_release_and_stop_and_others_lose_nothing()
    {
        var (_, token, line) = station.Hire(Role.Operator);
        var browser = await station.SignInAsync(token);
        var id = (await line.Supervisor.DriveAsync(new())).Id;
        for (var spent = 1; spent < 20; spent++)
        {
            await line.Supervisor.GetStatusAsync(new());
        }

        await RefusedAsync(line.Supervisor.GetStatusAsync(new()), "Too many requests");
        Assert.Equal(HttpStatusCode.TooManyRequests, (await browser.GetAsync("healthz")).StatusCode);
        Assert.Contains("id=\"stop\"", await browser.GetStringAsync("swarm"));
        Assert.Contains("call(\"stop\"", await browser.GetStringAsync("assets/scripts/stop.js"));
        await station.Hire(Role.Viewer).Line.Supervisor.GetStatusAsync(new());
        await VitalCallsPassAsync(line.Supervisor, id);
        foreach (var action in (string[])["renew", "release"])
        {
            Assert.Equal(id, (await browser.HelmAsync(action, new { id })).Text("id"));
        }

        Assert.Contains("is stopped", (await browser.HelmAsync("stop", new { })).Text("text"));
        await station.Service<Supervisor.Api.Controls>().ResumeAsync(new());
    }

    [Fact]
    public async Task With_all_their_streams_and_connections_open_a_person_can_still_stop()
    {
        var (_, token, line) = station.Hire(Role.Operator);
        await station.Connect(token).Supervisor.GetStatusAsync(new());
        await station.Connect(token).Supervisor.GetStatusAsync(new());
        await Wait.UntilAsync(IsAtRest, () => "the end of those calls");
        using var first = line.Supervisor.Watch(new());
        using var second = line.Supervisor.Watch(new());
        await Task.WhenAll(first.ResponseStream.MoveNext(), second.ResponseStream.MoveNext());

        await RefusedAsync(line.Supervisor.GetStatusAsync(new()), "2 streams, pages and calls");
        await RefusedAsync(station.Connect(token).Supervisor.GetStatusAsync(new()), "3 connections");
        await VitalCallsPassAsync(line.Supervisor, "");
        await VitalCallsPassAsync(station.Connect(token).Supervisor, "");

        bool IsAtRest()
        {
            var caller = station.Service<Keyring>().Find(TokenText.Hash(token))!;
            using System.Threading.RateLimiting.RateLimitLease
                one = station.Service<Allowances>().Begin(caller), two = station.Service<Allowances>().Begin(caller);
            return one.IsAcquired && two.IsAcquired;
        }
    }

    [Fact]
    public async Task Wrong_tokens_are_cut_short_and_lock_nobody_out()
    {
        var (wrong, browser) = (station.Connect(TokenText.Draw()).Supervisor, station.Browser());
        for (var tries = 0; tries < 3; tries++)
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await browser.PostTokenAsync("a guess")).StatusCode);
        }

        Assert.Equal(HttpStatusCode.TooManyRequests, (await browser.PostTokenAsync("a guess")).StatusCode);
        await RefusedAsync(wrong.GetStatusAsync(new()), "Too many wrong tokens");
        Assert.Equal(3, station.Log.Lines.Count(line => line.Contains("A token from", StringComparison.Ordinal)));

        var (_, token, line) = station.Hire(Role.Operator);
        await station.SignInAsync(token);
        await VitalCallsPassAsync(line.Supervisor, "");
    }

    [Fact]
    public async Task Idle_strangers_push_each_other_out_and_keep_no_stop_away()
    {
        var (_, token, line) = station.Hire(Role.Operator);
        using var watch = line.Supervisor.Watch(new());
        await watch.ResponseStream.MoveNext();
        var port = station.Listeners.Grpc.Port;
        var crowd = Enumerable.Range(0, 12).Select(_ => new TcpClient("127.0.0.1", port)).ToList();

        await Wait.UntilAsync(() => crowd.Count(each => each.Client.Poll(0, SelectMode.SelectRead)) >= 8, () => "room");
        await VitalCallsPassAsync(station.Connect(token).Supervisor, "");
        await watch.ResponseStream.ReadAllAsync().FirstAsync(update => update.Event?.Kind == "stop");
        crowd.ForEach(each => each.Dispose());
    }

    [Fact]
    public async Task An_oversized_request_is_refused()
    {
        var (_, token, line) = station.Hire(Role.Engineer);
        using var flash = line.Supervisor.Flash(
            new() { Image = ByteString.CopyFrom(new byte[AccessLimits.RequestBytes]) });
        var refusal = await Assert.ThrowsAsync<RpcException>(flash.ResponseStream.MoveNext);
        Assert.Equal(StatusCode.ResourceExhausted, refusal.StatusCode);

        var padded = await station.Browser().PostTokenAsync(token, to: new string('a', 5000));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, padded.StatusCode);
    }

    private static async Task RefusedAsync<T>(AsyncUnaryCall<T> call, string words)
    {
        var status = await SiteStation.StatusOfAsync(call);
        Assert.Equal(StatusCode.ResourceExhausted, status.StatusCode);
        Assert.Contains(words, status.Detail);
    }

    private async Task VitalCallsPassAsync(Supervision.SupervisionClient api, string lease)
    {
        await api.RenewLeaseAsync(new() { Id = lease });
        await api.ReleaseLeaseAsync(new() { Id = lease });
        await api.StopAsync(new());
        Assert.Equal("latched", station.Host.Status().State);
        await station.Service<Supervisor.Api.Controls>().ResumeAsync(new());
    }
}
