using SegmentRobot.Avr.Registers;
using SegmentRobot.Controller.Detection;
using Kind = SegmentRobot.Contracts.V1.Symptom.Types.Kind;
using Role = SegmentRobot.Contracts.V1.BridgeDuty.Types.Role;

namespace SegmentRobot.Controller.Tests.Detection;

public sealed class BridgeWatchTests
{
    [Theory]
    [InlineData(true, 5, Kind.OutOfStep)]
    [InlineData(true, 50, Kind.NoCurrent)]
    [InlineData(false, 5, Kind.NoCurrent)]
    public void No_current_is_excused_only_while_the_direct_path_catches_up(bool isDirect, int fromSample, Kind kind)
    {
        var watch = new BridgeWatch(isDirect);
        var command = new BridgeCommand(BridgeMode.SpeedByEstimate, 200, 2000);

        var first = Enumerable.Range(0, 60)
            .Select(sample => watch.Observe(
                command,
                sample < fromSample
                    ? new BridgeStatus(BridgeState.On, 400, 200, 0, 80)
                    : new BridgeStatus(BridgeState.On | BridgeState.NoCurrent, 0, 200, 0, 80),
                encoderSpeed: null,
                groundSpeed: 200,
                Role.DriveByEstimate,
                sample * ControlLoop.Period))
            .First(found => found is not null);

        Assert.Equal(kind, first!.Value.Kind);
    }
}
