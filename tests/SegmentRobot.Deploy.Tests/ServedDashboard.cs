using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SegmentRobot.Deploy.Tests;

internal static partial class ServedDashboard
{
    /// <summary>Fetches the first page and each script and style that it names.</summary>
    /// <returns>The demo's gRPC address.</returns>
    public static async Task<string> CheckAsync(Child demo)
    {
        var ready = JsonNode.Parse(await demo.LineAsync("\"ready\""))!["ready"]!;
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        browser.BaseAddress = new Uri((string)ready["http"]!);

        var assets = Asset().Matches(await browser.GetStringAsync("/")).Select(match => match.Groups[1].Value).ToList();

        Assert.Contains(assets, asset => asset.EndsWith("blazor.web.js", StringComparison.Ordinal));
        Assert.Contains(assets, asset => asset.EndsWith(".css", StringComparison.Ordinal));
        foreach (var asset in assets)
        {
            Assert.NotEmpty(await browser.GetByteArrayAsync(asset));
        }

        return (string)ready["grpc"]!;
    }

    [GeneratedRegex("""(?:src|href)="([^":]+\.(?:js|css))["?]""")]
    private static partial Regex Asset();
}
