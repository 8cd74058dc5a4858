using System.Runtime.CompilerServices;

namespace SegmentRobot.Tests;

/// <summary>Neither a test nor a program that it starts may reach the site that a developer is logged in to.</summary>
internal static class NoLogin
{
    [ModuleInitializer]
    public static void Ensure()
    {
        Environment.SetEnvironmentVariable("SEGBOT_CONFIG", Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}"));
        foreach (var name in (string[])["SEGBOT_SERVER", "SEGBOT_TOKEN", "SEGBOT_CA"])
        {
            Environment.SetEnvironmentVariable(name, null);
        }
    }
}
