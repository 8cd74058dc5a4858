using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Injection;

namespace SegmentRobot.Controller.Hosting;

/// <summary>Who a controller is, and where its broker is.</summary>
internal sealed record ControllerIdentity(string Robot, string Segment, BrokerAddress Broker, PayloadEncoding Encoding)
{
    public Topic TopicOf(Subject subject) => new(Robot, Segment, subject);
}

/// <summary>Runs the control loop in real time on a thread of its own, which never waits for the network.</summary>
internal sealed class ControllerWorker(ControllerIdentity identity, PiPorts ports, ILogger<ControllerWorker> log)
    : BackgroundService
{
    private bool _hasStopped;

    /// <summary>Called on the control thread after each tick, with the time since the first.</summary>
    public Action<TimeSpan>? Ticked { get; init; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var clock = Stopwatch.StartNew();
        var cadence = new Cadence();
        using var mail = new Mailroom(identity);
        var loop = new BenchLoop(
            (uint)Random.Shared.Next(1, int.MaxValue),
            ports,
            mail.Post,
            sample => mail.Post(sample with { Loop = cadence.TakePunctuality() }));

        // The last will names the boot, so a loop that starts afresh after an injected hang connects afresh too.
        do
        {
            var session = new MqttSession(
                identity.Broker,
                $"segbot.{identity.Robot}.{identity.Segment}",
                [identity.TopicOf(Subject.Command), identity.TopicOf(Subject.Inject)],
                new Announcements(Presence(online: true), Presence(online: false)),
                log);
            using var ending = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken);
            var connection = Task.WhenAll(session.RunAsync(ending.Token), mail.ServeAsync(session, ending.Token));
            try
            {
                await Task.Factory.StartNew(
                    () => Run(loop, mail, cadence, clock, stoppingToken),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default);
            }
            finally
            {
                await ending.CancelAsync();
                await connection;
            }
        }
        while (!_hasStopped);

        MqttApplicationMessage Presence(bool online) => Payload.Pack(
            identity.TopicOf(Subject.Presence), new Presence { Online = online, Boot = loop.Boot }, identity.Encoding);
    }

    private static void Deliver(Mailroom mail, BenchLoop loop, Stopwatch clock)
    {
        // Bounded, so that a flood of messages cannot keep the loop from its tick.
        for (var taken = 0; taken < Mailroom.Capacity && mail.TryTake(out var arrived); taken++)
        {
            if (arrived.Subject == Subject.Inject)
            {
                loop.Accept((InjectOrder?)arrived.Message, clock.Elapsed);
            }
            else
            {
                loop.Accept((Command?)arrived.Message, clock.Elapsed);
            }
        }
    }

    private void Run(BenchLoop loop, Mailroom mail, Cadence cadence, Stopwatch clock, CancellationToken stopping)
    {
        var boot = loop.Boot;
        cadence.Start(clock.Elapsed);
        while (!stopping.IsCancellationRequested)
        {
            if (loop.Boot != boot)
            {
                return;
            }

            Deliver(mail, loop, clock);
            if (loop.HasNews)
            {
                cadence.Hasten(clock.Elapsed);
            }

            if (clock.Elapsed < cadence.Due)
            {
                mail.Wait(cadence.Due - clock.Elapsed);
                continue;
            }

            cadence.BeginTick(clock.Elapsed);
            cadence.EndTick(loop.Tick(clock.Elapsed), clock.Elapsed);
            Ticked?.Invoke(clock.Elapsed);
        }

        loop.Stop(clock.Elapsed);
        _hasStopped = true;
    }
}
