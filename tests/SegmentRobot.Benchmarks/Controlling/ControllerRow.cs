using System.Diagnostics;
using Google.Protobuf;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Avr.Modbus;
using SegmentRobot.Bench.RealTime;
using SegmentRobot.Benchmarks.Rows;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller;
using SegmentRobot.Controller.Hardware;
using SegmentRobot.Controller.Hosting;
using SegmentRobot.EndToEnd.Tests.Harness;
using SegmentRobot.EndToEnd.Tests.Pi;
using SegmentRobot.Plant;
using SegmentRobot.Plant.Chips;
using SegmentRobot.Plant.Emulator;
using SegmentRobot.Tests;

namespace SegmentRobot.Benchmarks.Controlling;

/// <summary>
/// The real <c>segbot-controller</c> drives the real firmware in simavr through a pseudo-terminal, and speaks JSON to
/// Mosquitto. It runs on this computer, with no GPIO and no I2C, so it shows nothing of a Pi's own speed.
/// </summary>
internal sealed class ControllerRow() : Row("controller", "segbot-controller driving a segment, on this computer")
{
    private const string Segment = "tail";

    /// <summary>Until then, the runtime is still compiling what has turned out to be hot.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(12);

    private static readonly Topic Reports = new(ControllerProcess.Robot, Segment, Subject.Telemetry);

    public override async Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort)
    {
        var robot = RobotFile.Load(Repository.RobotFile(2));
        var plant = LivePlant.Start(robot, seed: 1, ChipKind.EmulatedInRealTime);
        using var broker = await Mosquitto.StartAsync();
        await using var supervisor = new ScriptedSupervisor(broker.Address);
        using var pty = new PtyPort(plant, robot.FindSegment(Segment)!.Value);
        var time = TimeSpan.FromSeconds(effort == Effort.Long ? 120 : 15);
        return
        [
            .. await OfTheProcessAsync(broker.Address, pty, plant, time),
            .. await OfTheControlThreadAsync(broker.Address, pty, plant),
        ];
    }

    private static async Task<Figure[]> OfTheProcessAsync(Uri broker, PtyPort pty, SimulatedRobot plant, TimeSpan time)
    {
        using var child = ControllerProcess.Start(ControllerProcess.Flags(Segment, broker, pty.Device));
        await RollsAsync(plant);
        await Task.Delay(WarmUp);

        using var telemetry = Mosquitto.Subscribe(broker, Reports.ToString());
        using var process = Process.GetProcessById(child.Id);
        var (used, clock) = (process.TotalProcessorTime, Stopwatch.StartNew());
        var bareJitter = await Task.Factory.StartNew(() => BareJitter(time), TaskCreationOptions.LongRunning);
        process.Refresh();
        var (share, peakBytes) = ((process.TotalProcessorTime - used) / clock.Elapsed, process.PeakWorkingSet64);
        List<Telemetry> reports = [.. telemetry.Lines.Select(JsonParser.Default.Parse<Telemetry>)];
        await child.SignalAsync("TERM");
        (await child.EndAsync()).Succeeded();

        var driving = reports.Count(report => report.Boards.Any(board => board.Bridges[0].On));
        List<double> jitter = [.. reports.Select(report => report.LoopJitterSeconds * 1000)];
        return
        [
            new Figure("Resident memory, at its peak", peakBytes / 1e6, "MB").AtMost(80),
            new Figure("Processor time, of one core", 100 * share, "%").AtMost(5),
            new Figure("Loop jitter, median", jitter.Median(), "ms").Beside("a bare thread", bareJitter.Median()),
            new Figure("Loop jitter, p99", jitter.Percentile(99), "ms")
                .Beside("a bare thread", bareJitter.Percentile(99)),
            new Figure("Ticks over a period late", reports[^1].LoopOverruns - reports[0].LoopOverruns, ""),
            new Figure("Reports that show it driving", 100.0 * driving / reports.Count, "%").AtLeast(90),
        ];
    }

    /// <summary>Only a thread itself can count its bytes, so for this the same worker runs in this process.</summary>
    private static async Task<Figure[]> OfTheControlThreadAsync(Uri broker, PtyPort pty, SimulatedRobot plant)
    {
        const int Skipped = 100, Counted = 200;
        await Wait.UntilAsync(() => plant.Chassis.MetresPerSecond < 0.01, () => "the robot to stand");
        using var port = new WatchedPort(Segment, pty.Device, SerialPortLine.DefaultBaud, NullLogger.Instance);
        using var hardware = new PiHardware(gpio: null, openI2c: null, new PiPins());
        var (bytes, ticks) = (new long[Skipped + Counted + 1], 0);
        using var worker = new ControllerWorker(
            new(ControllerProcess.Robot, Segment, BrokerAddress.Parse(broker.OriginalString), PayloadEncoding.Json),
            new PiPorts(Segment, new Dictionary<string, ISerialLine> { [Segment] = port }, hardware),
            NullLogger<ControllerWorker>.Instance)
        {
            Ticked = _ =>
            {
                if (ticks < bytes.Length && plant.Chassis.MetresPerSecond > 0.05)
                {
                    bytes[ticks] = GC.GetAllocatedBytesForCurrentThread();
                    Volatile.Write(ref ticks, ticks + 1);
                }
            },
        };
        using var symptoms = Mosquitto.Subscribe(broker, $"{Reports with { Subject = Subject.Symptoms }}");
        await worker.StartAsync(CancellationToken.None);
        await Wait.UntilAsync(() => Volatile.Read(ref ticks) == bytes.Length, () => "the worker to drive");
        await worker.StopAsync(CancellationToken.None);
        return
        [
            new Figure($"Allocated by the control thread in {Counted} ticks", bytes[^1] - bytes[Skipped], "bytes")
                .AtMost(0),
            new Figure("Symptoms meanwhile, which do allocate", symptoms.Lines.Count, ""),
        ];
    }

    private static Task RollsAsync(SimulatedRobot plant) =>
        Wait.UntilAsync(() => plant.Chassis.MetresPerSecond > 0.05, () => "the robot to roll");

    /// <summary>In ms: what a thread that only sleeps from tick to tick would report in its telemetry.</summary>
    private static List<double> BareJitter(TimeSpan time)
    {
        var (clock, cadence, worst) = (Stopwatch.StartNew(), new Cadence(), new List<double>());
        for (var tick = 1; clock.Elapsed < time; tick++)
        {
            Thread.Sleep((int)Math.Max(0, Math.Ceiling((cadence.Due - clock.Elapsed).TotalMilliseconds)));
            cadence.BeginTick(clock.Elapsed);
            cadence.EndTick(ControlLoop.Period, clock.Elapsed);
            if (tick % (int)(Contracts.Leases.Heartbeat / ControlLoop.Period) == 0)
            {
                worst.Add(cadence.TakePunctuality().Jitter.TotalMilliseconds);
            }
        }

        return worst;
    }
}
