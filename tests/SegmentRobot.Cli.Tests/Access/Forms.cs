using System.Net.Http.Json;
using System.Text.Json;

namespace SegmentRobot.Cli.Tests.Access;

/// <summary>What the dashboard's pages post.</summary>
internal static class Forms
{
    public static Task<HttpResponseMessage> PostTokenAsync(this HttpClient browser, string token, string to = "/") =>
        browser.PostAsync("sign-in", new FormUrlEncodedContent([new("token", token), new("to", to)]));

    public static async Task<JsonElement> HelmAsync(this HttpClient browser, string action, object request) =>
        await (await browser.PostAsJsonAsync($"helm/{action}", request)).Content.ReadFromJsonAsync<JsonElement>();

    public static string? Text(this JsonElement answer, string key) =>
        answer.TryGetProperty(key, out var value) ? value.GetString() : null;
}
