using Google.Protobuf.Collections;
using SegmentRobot.Avr.Registers;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Boards;

namespace SegmentRobot.Controller.Commands;

/// <summary>What the hardware can be asked for. A NaN fails every comparison here, and so is refused too.</summary>
internal static class CommandLimits
{
    public static bool Allow(Command command) => command.Epoch != 0 && Each(command.Duties, Allow);

    private static bool Allow(Duty duty) =>
        Math.Abs(duty.GroundMetresPerSecond) <= 1
        && Each(duty.Bridges, Allow)
        && (duty.Cable is null || Allow(duty.Cable))
        && (duty.Request is null || Allow(duty.Request));

    private static bool Allow(CableDuty cable) =>
        IsTension(cable.TensionNewtons) && IsTension(cable.ReleaseNewtons) && IsTension(Math.Abs(cable.RelayedNewtons));

    private static bool Allow(BridgeDuty duty) =>
        duty.Bridge < Chip.Bridges
        && duty.Role is >= BridgeDuty.Types.Role.DriveByLeftEncoder and <= BridgeDuty.Types.Role.SweepCamera
        && Math.Abs(duty.MetresPerSecond) * 1000 <= Chip.MaxSpeedMillimetresPerSecond
        && duty.LimitAmperes * 1000 is >= 0 and <= Chip.MaxLimitMilliamperes;

    private static bool Allow(Request request) =>
        request.Id != 0
        && Each(request.Probes, bridge => bridge < Chip.Bridges)
        && (request.Routing is null || (request.Routing.ToRoute() is { IsValid: true } route
            && route.ToRouting().Equals(request.Routing)));

    private static bool IsTension(double newtons) => newtons is >= 0 and <= CableSpecification.LoadCellNewtons;

    /// <summary>By index, because an enumerator would be allocated on the control thread.</summary>
    private static bool Each<T>(RepeatedField<T> items, Func<T, bool> isAllowed)
    {
        for (var index = 0; index < items.Count; index++)
        {
            if (!isAllowed(items[index]))
            {
                return false;
            }
        }

        return true;
    }
}
