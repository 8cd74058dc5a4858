using System.Security.Cryptography;
using System.Text.Json;
using SegmentRobot.Contracts.Robots;

namespace SegmentRobot.Supervisor.Ownership;

internal static class Fingerprint
{
    /// <summary>Of what a robot file says, and not of how: comments, order and line ends make no difference.</summary>
    public static string Of(RobotDefinition robot)
    {
        object[] content =
        [
            robot with { Procedures = [], FailureRates = [], FailureRateSources = [] },
            robot.Procedures.Order(),
            robot.FailureRates.OrderBy(rate => rate.Key),
        ];
        return Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(content)))[..16];
    }
}
