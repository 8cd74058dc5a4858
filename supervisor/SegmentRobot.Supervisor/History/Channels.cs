using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.History;

/// <summary>One quantity that is stored, as a whole number of steps.</summary>
internal sealed record Channel<T>(string Name, int StepsPerUnit, Func<T, double?> Read);

/// <summary>What one message says of one segment. A guardian reports the board of another and not its Pi.</summary>
internal readonly record struct SegmentReading(Telemetry? Own, BoardReport? Board);

/// <param name="Live">The moving part of a status.</param>
/// <param name="Standing">The frame of the latest whole one.</param>
internal readonly record struct RobotReading(RobotStatus Live, RobotStatus Standing, double Availability)
{
    /// <summary>With no segment heard, the last position and speed are memories and not measurements.</summary>
    public RobotStatus? Measured => Live.Link.Quality == "down" ? null : Live;
}

/// <summary>Where a channel of one robot is stored.</summary>
internal sealed record ChannelPlace(string Name, string Track, int Index, int StepsPerUnit);

/// <summary>The stored channels. Files know them by their place in these lists, so only ever add to the end.</summary>
internal static class Channels
{
    public static IReadOnlyList<Channel<RobotReading>> OfRobot { get; } =
    [
        new("tension_newtons", 10, r => r.Measured is { HasTensionNewtons: true } live ? live.TensionNewtons : null),
        new("metres_per_second", 1000, r => r.Measured?.MetresPerSecond),
        new("position_metres", 1000, r => r.Measured?.PositionMetres),
        new("metres_laid", 100, r => r.Live.MetresLaid),
        new("level", 1, r => r.Standing.Level),
        new("pull", 1000, r => r.Standing.Pull),
        new("speed", 1000, r => r.Standing.Speed),
        new("realised.b1", 1000, r => r.Standing.Metrics.Realised.B1),
        new("realised.b2", 1000, r => r.Standing.Metrics.Realised.B2),
        new("realised.c1", 1000, r => r.Standing.Metrics.Realised.C1),
        new("realised.c2", 1000, r => r.Standing.Metrics.Realised.C2),
        new("realised.total", 1000, r => r.Standing.Metrics.Realised.Total),
        new("availability", 10_000, r => r.Availability),
        new("link_loss", 1000, r => r.Measured?.Link.Loss),
    ];

    public static IReadOnlyList<Channel<SegmentReading>> OfSegment { get; } =
    [
        new("supply_volts", 100, r => r.Board?.SupplyVolts),
        .. Enumerable.Range(0, 4).Select(bridge => new Channel<SegmentReading>(
            $"bridge{bridge}_amperes",
            100,
            r => bridge < r.Board?.Bridges.Count ? r.Board.Bridges[bridge].Amperes : null)),
        new("left_metres_per_second", 1000, r => r.Board?.Left?.MetresPerSecond),
        new("right_metres_per_second", 1000, r => r.Board?.Right?.MetresPerSecond),
        new("tension0_newtons", 10, r => r.Board is { HasTensionNewtons: true } board ? board.TensionNewtons : null),
        new("tension1_newtons", 10, r => r.Own is { HasTensionNewtons: true } own ? own.TensionNewtons : null),
        new("cpu_celsius", 10, r => r.Own?.Pi is { HasCpuCelsius: true } pi ? pi.CpuCelsius : null),
        new("pitch_degrees", 10, r => r.Own?.Pi is { HasPitchDegrees: true } pi ? pi.PitchDegrees : null),
        new("roll_degrees", 10, r => r.Own?.Pi is { HasRollDegrees: true } pi ? pi.RollDegrees : null),
        new("round_trip_seconds", 1000, r => r.Own is { HasRoundTripSeconds: true } own ? own.RoundTripSeconds : null),
    ];

    public static string TrackOf(RobotDefinition robot, int segment) => $"{robot.Name}/{robot.Segments[segment].Name}";

    public static IEnumerable<ChannelPlace> Of(RobotDefinition robot) =>
    [
        .. OfRobot.Select((channel, index) => new ChannelPlace(channel.Name, robot.Name, index, channel.StepsPerUnit)),
        .. from segment in robot.Segments.Index()
           from channel in OfSegment.Index()
           select new ChannelPlace(
               $"{segment.Item.Name}.{channel.Item.Name}",
               TrackOf(robot, segment.Index),
               channel.Index,
               channel.Item.StepsPerUnit),
    ];

    /// <exception cref="InputException">The robot has no channel of one of the names.</exception>
    public static List<ChannelPlace> Find(RobotDefinition robot, IEnumerable<string> names)
    {
        var known = Of(robot).ToDictionary(place => place.Name);
        return
        [
            .. names.Select(name => known.GetValueOrDefault(name) ?? throw new InputException(
                $"{robot.Name} has no channel {Wording.Quote(name)}. DescribeHistory lists those that it has.")),
        ];
    }
}
