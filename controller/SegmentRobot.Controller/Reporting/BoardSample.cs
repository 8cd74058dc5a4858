using SegmentRobot.Avr.Images;
using SegmentRobot.Avr.Registers;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Boards;
using SegmentRobot.Controller.Detection;

namespace SegmentRobot.Controller.Reporting;

/// <summary>One board's part of a <see cref="TelemetrySample"/>, still in the ATmega's units.</summary>
internal readonly struct BoardSample(
    BoardPath path, StatusBlock status, BoardTotals totals, ImageHeader? image, bool hasLoadCell)
{
    public BoardReport ToReport()
    {
        var report = new BoardReport
        {
            Segment = path.Segment,
            SupplyVolts = status.SupplyMillivolts / 1000.0,
            ClutchClosed = status.Is(ChipState.ClutchClosed),
            ClutchReleases = totals.Releases,
            Firmware = image is var (version, bytes, crc)
                ? new FirmwareReport { Version = $"{version >> 8}.{version & 0xFF}", Crc = crc, Bytes = bytes }
                : null,
        };
        if (!path.IsDirect)
        {
            report.Left = Wheel(totals.LeftCounts, status.Left);
            report.Right = Wheel(totals.RightCounts, status.Right);
            (report.Routing, report.PiHeartbeat) = (status.Route.ToRouting(), status.Is(ChipState.PiHeartbeatSeen));
            report.PiPowerCycles = status.PiPowerCycles;
        }

        if (hasLoadCell && !path.IsDirect)
        {
            report.TensionNewtons = status.TensionDecinewtons / 10.0;
        }

        foreach (var bridge in status.Bridges)
        {
            report.Bridges.Add(new BridgeReport
            {
                On = bridge.Is(BridgeState.On),
                Amperes = bridge.Milliamperes / 1000.0,
                Duty = Math.Round(bridge.Duty / 255.0, 3),
                EstimatedMetresPerSecond = bridge.EstimatedMillimetresPerSecond / 1000.0,
            });
        }

        return report;
    }

    private static WheelReport Wheel(long counts, EncoderStatus encoder) => new()
    {
        Metres = counts / (double)Chip.EncoderCountsPerMetre,
        MetresPerSecond = encoder.MillimetresPerSecond / 1000.0,
    };
}
