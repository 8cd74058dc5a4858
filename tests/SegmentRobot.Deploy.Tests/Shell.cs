namespace SegmentRobot.Deploy.Tests;

internal static class Shell
{
    /// <summary>Servers take free ports, and say which as JSON.</summary>
    public static readonly string[] AnyPorts = ["--json", "--http-port", "0", "--grpc-port", "0", "--mqtt-port", "0"];

    public static async Task<Outcome> RunAsync(string program, params string[] arguments)
    {
        using var child = new Child(program, arguments);

        // A first build also downloads the runtime for each architecture, which can outlast the usual patience.
        for (var minutes = 0; minutes < 10 && !child.HasEnded; minutes++)
        {
            var end = DateTime.UtcNow.AddMinutes(1);
            await Wait.UntilAsync(() => child.HasEnded || DateTime.UtcNow > end, child.ToString);
        }

        return await child.EndAsync();
    }

    /// <summary>Checks for exit code 0, and returns standard output.</summary>
    public static async Task<string> OutputAsync(string program, params string[] arguments) =>
        (await RunAsync(program, arguments)).Succeeded();
}
