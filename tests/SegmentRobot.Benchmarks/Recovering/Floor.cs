using System.Diagnostics;
using SegmentRobot.Avr.Modbus;
using SegmentRobot.Avr.Registers;
using SegmentRobot.Benchmarks.Rows;
using SegmentRobot.Controller;
using SegmentRobot.Tests;

namespace SegmentRobot.Benchmarks.Recovering;

/// <summary>
/// The waits that the design itself asks for, in ms, when the fault comes at the worst phase of each loop. Messages
/// and computing count as nothing. Only the synced write is measured.
/// </summary>
internal static class Floor
{
    private const double Tick = Chip.TickMilliseconds;

    /// <summary>The chip tries five ticks to draw a current, and the controller wants to see that twice.</summary>
    private static readonly double Debounce = (5 * Tick) + ControlLoop.Period.TotalMilliseconds;

    /// <summary>Both frames with their 13 and 5 bytes of framing, at ten bits a byte, and the gap after each.</summary>
    private static readonly double Exchange =
        ((18 + (2 * (Chip.CommandLength + Chip.StatusLength))) * 10 * 1000.0 / SerialPortLine.DefaultBaud) + (2 * 1.75);

    /// <summary>The simulated relays take two ticks to move, and must then read back right twice.</summary>
    private const double Relays = 4 * Tick;

    /// <summary>Four pulses, and a tick to measure the last.</summary>
    private const double Probe = 5 * Tick;

    /// <summary>Half an exchange out, a tick to take it, up to a whole exchange to ask, and half back.</summary>
    private static double Request => (2 * Exchange) + Tick + Relays + Probe;

    public static Outage Measure() => new(
        Detect: Debounce + ControlLoop.Period.TotalMilliseconds + (Exchange / 2),
        Identify: Request,
        Plan: SyncedWrite(),
        Apply: Request,
        Resume: (Exchange / 2) + Tick);

    private static double SyncedWrite()
    {
        using var scratch = new ScratchFolder();
        using var file = File.Create(scratch.PathOf("synced"));
        var page = new byte[4096];
        return Enumerable.Range(0, 100).Select(_ =>
        {
            var began = Stopwatch.GetTimestamp();
            file.Write(page);
            file.Flush(flushToDisk: true);
            return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
        }).Percentile(99);
    }
}
