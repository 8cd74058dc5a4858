using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SegmentRobot.EndToEnd.Tests.Monitoring;

/// <summary>The real Prometheus with a shipped configuration, on a free port, scraping every second.</summary>
internal sealed class Prometheus : IDisposable
{
    public static readonly string Rules = Repository.PathOf("deploy/prometheus/segbot.rules.yml");

    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Child _process;

    /// <param name="folder">For its data, and with any file that the configuration names.</param>
    public Prometheus(string configuration, string folder, Uri supervisor)
    {
        var shipped = File.ReadAllText(Repository.PathOf($"deploy/prometheus/{configuration}"));
        Assert.Contains("127.0.0.1:5080", shipped);
        var path = Path.Combine(folder, configuration);
        File.WriteAllText(path, shipped.Replace("127.0.0.1:5080", supervisor.Authority).Replace("15s", "1s"));
        File.Copy(Rules, Path.Combine(folder, Path.GetFileName(Rules)));
        string[] flags = [$"--config.file={path}", $"--storage.tsdb.path={path}.d", "--web.listen-address=127.0.0.1:0"];
        _process = new Child("sh", ["-c", "exec \"$0\" \"$@\" 2>&1", "prometheus", .. flags]);
    }

    public async Task StartedAsync()
    {
        var address = Regex.Match(await _process.LineAsync("msg=\"Listening on\""), @"127\.0\.0\.1:\d+").Value;
        _client.BaseAddress = new Uri($"http://{address}/api/v1/");
        await _process.LineAsync("Server is ready");
    }

    public async Task<JsonNode> GetAsync(string path)
    {
        using var answer = await _client.GetAsync(new Uri(path, UriKind.Relative));
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.IsSuccessStatusCode, $"{Uri.UnescapeDataString(path)}: {text}");
        return JsonNode.Parse(text)!["data"]!;
    }

    /// <summary>The value of each series that a query gives now.</summary>
    public async Task<List<double>> AskAsync(string query) =>
    [
        .. (await GetAsync($"query?query={Uri.EscapeDataString(query)}"))["result"]!.AsArray()
            .Select(series => double.Parse((string)series!["value"]![1]!, CultureInfo.InvariantCulture)),
    ];

    /// <summary>The first values that a query gives. A scrape that times out hides all series until the next.</summary>
    public async Task<List<double>> UntilAsync(string query)
    {
        JsonNode? targets = null;
        List<double> values = [];
        await Wait.UntilAsync(
            async () =>
            {
                targets = await GetAsync("targets");
                return (values = await AskAsync(query)).Count > 0;
            },
            () => $"{query} from {targets}\n{_process}");
        return values;
    }

    public void Dispose()
    {
        _process.Dispose();
        _client.Dispose();
    }
}
