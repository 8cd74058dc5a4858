using System.Diagnostics;
using MQTTnet;
using SegmentRobot.Bench.Swarms;
using SegmentRobot.Benchmarks.Rows;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;
using SegmentRobot.EndToEnd.Tests.Harness;

namespace SegmentRobot.Benchmarks.Swarms;

/// <summary>A thousand segments report faster and faster, to a supervisor and then to a client that counts.</summary>
internal sealed class TelemetryRow() : Row("telemetry", "The most telemetry that is decoded, judged and stored")
{
    private const string Unit = "reports a second";
    private const string Bare = "a bare MQTTnet subscriber";

    /// <summary>The share of a load that arrives while the receiver keeps up.</summary>
    private const double Follows = 0.8;

    private static readonly int[] Overdrives = [1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 25, 32];
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(0.3);

    public override async Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort)
    {
        using var mosquitto = await Mosquitto.StartAsync();
        List<Figure> figures = [];
        foreach (var (name, encoding, flags) in new (string, PayloadEncoding, string[])[]
        {
            ("JSON, embedded broker", PayloadEncoding.Json, []),
            ("Binary, embedded broker", PayloadEncoding.Binary, []),
            ("JSON, Mosquitto", PayloadEncoding.Json, mosquitto.Flags),
            ("Binary, Mosquitto", PayloadEncoding.Binary, mosquitto.Flags),
        })
        {
            figures.Add(new Figure(name, await SupervisedAsync(encoding, flags), Unit)
                .Beside(Bare, await CountedAsync(encoding, flags)).AtLeastTimesBaseline(0.5));
        }

        return figures;
    }

    private static async Task<double> SupervisedAsync(PayloadEncoding encoding, string[] flags)
    {
        using var folder = new Tests.ScratchFolder();
        var files = SwarmFiles.Write(folder.Root, Runs.Segments, LoadSettings.DefaultPerRobot);
        using var supervisor = await SupervisorProcess.StartAsync(folder.Root, [.. files, .. flags], default);
        return await PeakAsync(files, encoding, supervisor.Broker, async () =>
        {
            var status = await supervisor.Api.GetStatusAsync(new StatusRequest { Robot = "robot-1" });
            return (long)status.Received - status.Dropped.Unrecorded;
        });
    }

    private static async Task<double> CountedAsync(PayloadEncoding encoding, string[] flags)
    {
        // The embedded broker comes with a supervisor. This one has a robot that is not there, and so nothing to do.
        using var folder = new Tests.ScratchFolder();
        using var host = flags is []
            ? await SupervisorProcess.StartAsync(folder.Root, ["cable-layer-2"], default)
            : null;
        var broker = host?.Broker ?? BrokerAddress.Parse(flags[^1]);

        long count = 0;
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += _ =>
        {
            Interlocked.Increment(ref count);
            return Task.CompletedTask;
        };

        // Longer than the run. With none at all, Mosquitto imposes one, and MQTTnet then gives its ping no time.
        var options = new MqttClientOptionsBuilder().WithTcpServer(broker.Host, broker.Port)
            .WithKeepAlivePeriod(TimeSpan.FromMinutes(10)).Build();

        // The library's 8 KiB is less than a TCP segment on loopback, which all but stops the stream once it is full.
        ((MqttClientTcpOptions)options.ChannelOptions).BufferSize = 1024 * 1024;
        await client.ConnectAsync(options);
        await client.SubscribeAsync(Topic.Every(Subject.Telemetry).ToString());
        var files = SwarmFiles.Write(folder.Root, Runs.Segments, LoadSettings.DefaultPerRobot);
        var rate = await PeakAsync(files, encoding, broker, () => Task.FromResult(Interlocked.Read(ref count)));

        // Beside less than the lightest load, any figure would seem to meet the target.
        return rate >= Follows * Offered(1)
            ? rate
            : throw new InvalidOperationException($"The bare subscriber counted {rate} {Unit}, which is no baseline.");
    }

    private static double Offered(int overdrive) => overdrive * Runs.Segments / Leases.Heartbeat.TotalSeconds;

    private static async Task DrainAsync(Func<Task<long>> count)
    {
        for (long before = -1, now = await count(); now != before; (before, now) = (now, await count()))
        {
            await Task.Delay(Leases.Heartbeat);
        }
    }

    /// <summary>Finds the load that gives the highest rate, and holds it for longer than any queue can hide.</summary>
    private static async Task<double> PeakAsync(
        List<string> files, PayloadEncoding encoding, BrokerAddress broker, Func<Task<long>> count)
    {
        var clock = Stopwatch.StartNew();
        using var swarm = new Swarm(files, encoding, clock) { SwitchedOn = files.Count };
        swarm.Connect(broker, default);
        await RateAsync(1, seconds: 12);

        (int Overdrive, double Rate) best = default;
        foreach (var overdrive in Overdrives)
        {
            var rate = await RateAsync(overdrive, seconds: 0.7);
            best = rate > best.Rate ? (overdrive, rate) : best;
            if (overdrive > best.Overdrive && rate < Follows * Offered(overdrive))
            {
                break;
            }
        }

        // A load that was carried for a moment may be too much to keep up, and then a lighter one gives more.
        var held = 0.0;
        foreach (var overdrive in Overdrives.Where(each => each <= best.Overdrive).Reverse())
        {
            if (held < Follows * Offered(overdrive))
            {
                await DrainAsync(count);
                held = Math.Max(held, await RateAsync(overdrive, seconds: 5));
            }
        }

        return Math.Round(held);

        async Task<double> RateAsync(int overdrive, double seconds)
        {
            swarm.Overdrive = overdrive;
            using var stopping = new CancellationTokenSource();
            var sending = new Timetable(clock.Elapsed, swarm.Reports, swarm.Listens)
                .RunAsync(clock, stopping.Token);
            await Task.Delay(seconds > 1 ? 5 * Settling : Settling);
            var (before, began) = (await count(), clock.Elapsed);
            await Task.Delay(TimeSpan.FromSeconds(seconds));
            var rate = (await count() - before) / (clock.Elapsed - began).TotalSeconds;
            await stopping.CancelAsync();
            await sending;
            return rate;
        }
    }
}
