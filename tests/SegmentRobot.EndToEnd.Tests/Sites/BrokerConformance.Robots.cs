using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Avr.Modbus;
using SegmentRobot.Bench.RealTime;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Controller;
using SegmentRobot.Controller.Hosting;
using SegmentRobot.Plant.Chips;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.EndToEnd.Tests.Sites;

// The part of the suite that runs real controllers.
public abstract partial class BrokerConformance
{
    [Fact]
    public async Task A_replayed_command_is_stopped_by_the_broker_or_else_by_the_controller()
    {
        const uint Replays = 50;
        using var eavesdropper = await ListenAsync("segbot/v1/replay/head/+");
        using var guardian = await Peer.ConnectAsync(rig.For("replay", "mid"));
        using var controller = new ControllerWorker(
            new ControllerIdentity("replay", "head", rig.For("replay", "head"), PayloadEncoding.Json),
            new PiPorts("head", new Dictionary<string, ISerialLine>(), Hardware: null),
            NullLogger<ControllerWorker>.Instance);
        await controller.StartAsync(CancellationToken.None);
        await Wait.UntilAsync(() => Latest()?.Supervised == true, () => $"a command to be obeyed\n{rig.Logs}");
        var command = eavesdropper.Heard.First(message => message.Topic.EndsWith("command", StringComparison.Ordinal)
            && Payload.Unpack<Command>(message)!.Boot == Latest()!.Stamp.Boot);
        var refused = Latest()!.RefusedCommands;

        Assert.False((await guardian.SayAsync(command.Topic, _text, quality: 1)).IsSuccess);
        for (var replay = 0; replay < Replays; replay++)
        {
            await eavesdropper.Client.PublishAsync(command);
        }

        await Wait.UntilAsync(() => Latest()!.RefusedCommands >= refused + Replays, () => $"refusals in {Latest()}");
        Assert.Empty(eavesdropper.TopicsOf(_text));
        await controller.StopAsync(CancellationToken.None);

        Telemetry? Latest() => eavesdropper.Heard
            .Where(message => message.Topic.EndsWith("telemetry", StringComparison.Ordinal))
            .Select(Payload.Unpack<Telemetry>).LastOrDefault();
    }

    /// <summary>On Mosquitto, its supervisor is the second that shares the broker.</summary>
    [Fact]
    public async Task A_robot_lays_cable_wholly_over_TLS_and_no_secret_reaches_a_log()
    {
        const double Metres = 0.1;
        var token = new TokenFile(rig.Site.Folder).Issue("Ada", Role.Operator);
        await using var robot = await LiveRig.StartAsync(rig.OptionsFor(SiteRig.Robots[^1]), 1, ChipKind.Twin, rig.Log);
        using var channel = GrpcChannel.ForAddress(robot.Supervisor.Listeners.Grpc, new()
        {
            HttpHandler = new SocketsHttpHandler { UseProxy = false, SslOptions = rig.Site.Trust.ClientOptions() },
        });
        var (api, headers) = (new Supervision.SupervisionClient(channel), new Metadata());
        headers.Add("authorization", $"Bearer {token}");
        RobotStatus? status = null;
        await Wait.UntilAsync(async () => (status = await StatusAsync()).Ready, () => $"readiness in {status}");

        // An overloaded host can cost the lease, and a new one is then taken.
        var (lease, sequence) = (new Lease { Ended = true }, 0u);
        await Wait.UntilAsync(
            async () =>
            {
                lease = lease.Ended
                    ? await api.LayAsync(new() { Metres = Metres, MetresPerSecond = 0.5 }, headers)
                    : await api.RenewLeaseAsync(
                        new() { Id = lease.Id, Sequence = ++sequence, EchoSeconds = lease.ClockSeconds }, headers);
                await Task.Delay(Leases.Heartbeat / 4);
                return lease.State == "done";
            },
            () => $"the end of {lease}");

        Assert.InRange((await StatusAsync()).MetresLaid, Metres * 0.9, double.MaxValue);
        var logs = rig.Logs;
        Assert.Contains("segbot.driven.tail is connected to mqtts://", logs, StringComparison.Ordinal);
        var keyLines = Directory.GetFiles(rig.Site.Folder, "*.key", SearchOption.AllDirectories)
            .SelectMany(File.ReadLines);
        Assert.All(keyLines.Append(token), secret => Assert.DoesNotContain(secret, logs, StringComparison.Ordinal));

        async Task<RobotStatus> StatusAsync() => (await api.GetStatusAsync(new StatusRequest(), headers)).Robots[0];
    }
}
