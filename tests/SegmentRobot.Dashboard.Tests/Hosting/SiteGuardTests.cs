using System.Net;
using System.Net.Http.Json;
using System.Net.WebSockets;
using System.Text.Json;
using SegmentRobot.Dashboard.Hosting;
using SegmentRobot.Dashboard.Tests.Harness;

namespace SegmentRobot.Dashboard.Tests.Hosting;

/// <summary>Every request here goes to the test's own supervisor. Only its headers name another site.</summary>
[Collection(Site.Name)]
public sealed class SiteGuardTests(Site site)
{
    [Theory]
    [InlineData("Host", "other.example", HttpStatusCode.Forbidden)]
    [InlineData("Host", "localhost.other.example", HttpStatusCode.Forbidden)]
    [InlineData("Host", "LOCALHOST:8000", HttpStatusCode.OK)]
    [InlineData("Origin", "http://other.example", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    public async Task A_foreign_host_or_origin_is_refused_on_every_path(
        string header, string value, HttpStatusCode expected)
    {
        var live = await site.LiveAsync();
        using var client = Client(live);
        client.DefaultRequestHeaders.Add(header, value);
        Assert.Equal(expected, (await client.GetAsync("")).StatusCode);
        Assert.Equal(expected, (await client.GetAsync("assets/scripts/main.js")).StatusCode);
        Assert.Equal(expected, (await client.PostAsync("_blazor/negotiate", null)).StatusCode);
        Assert.Equal(expected, (await client.PostAsJsonAsync("helm/stop", new { })).StatusCode);
        Assert.Equal(expected == HttpStatusCode.OK, live.Status.State == "latched");
    }

    [Theory]
    [InlineData("http://other.example", HttpStatusCode.Forbidden)]
    [InlineData(null, HttpStatusCode.SwitchingProtocols)]
    public async Task The_WebSocket_opens_only_for_the_page_s_own_origin(string? origin, HttpStatusCode expected)
    {
        var live = await site.LiveAsync();
        using var client = Client(live);
        using var socket = new ClientWebSocket();
        socket.Options.CollectHttpResponseDetails = true;
        socket.Options.SetRequestHeader("Origin", origin ?? live.Address().GetLeftPart(UriPartial.Authority));
        await Record.ExceptionAsync(() => socket.ConnectAsync(
            new UriBuilder(live.Address("_blazor")) { Scheme = "ws" }.Uri, client, CancellationToken.None));
        Assert.Equal(expected, socket.HttpStatusCode);
    }

    [Fact]
    public async Task The_page_may_load_nothing_from_elsewhere_and_stand_in_no_frame()
    {
        using var client = Client(await site.LiveAsync());
        var policy = Assert.Single((await client.GetAsync("")).Headers.GetValues("Content-Security-Policy"));
        var rules = policy.Split("; ").Select(rule => rule.Split(' ')).ToDictionary(rule => rule[0], rule => rule[1..]);
        Assert.Equal(["'none'"], rules["default-src"]);
        Assert.Equal(["'none'"], rules["frame-ancestors"]);
        Assert.Equal(["'self'"], rules["script-src"]);
        Assert.Empty(rules.Values.SelectMany(each => each).Except(["'none'", "'self'", "'unsafe-inline'", "data:"]));
    }

    [Fact]
    public async Task An_asset_is_sent_once_and_an_unknown_one_not_at_all()
    {
        using var client = Client(await site.LiveAsync());
        client.DefaultRequestHeaders.IfNoneMatch.Add((await client.GetAsync("assets/icon.svg")).Headers.ETag!);
        Assert.Equal(HttpStatusCode.NotModified, (await client.GetAsync("assets/icon.svg")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("assets/absent.js")).StatusCode);
    }

    [Fact]
    public async Task An_asset_may_be_kept_unasked_only_under_the_version_of_this_build()
    {
        using var client = Client(await site.LiveAsync());
        var kept = await client.GetAsync(EmbeddedAssets.AddressOf("icon.svg"));
        var ofAnotherBuild = await client.GetAsync($"assets/{Guid.NewGuid():N}/icon.svg");

        Assert.Equal(TimeSpan.FromDays(365), kept.Headers.CacheControl!.MaxAge);
        Assert.True((await client.GetAsync("assets/icon.svg")).Headers.CacheControl!.NoCache);
        Assert.Equal(HttpStatusCode.NotFound, ofAnotherBuild.StatusCode);
    }

    [Theory]
    [InlineData("lay", """{"metres": -1}""", "The length cannot be -1")]
    [InlineData("lay", """{"metres": "NaN"}""", "The length cannot be NaN")]
    [InlineData("drive", """{"metresPerSecond": 9}""", "The speed cannot be 9")]
    [InlineData("drive", """{"robot": "nobody"}""", "There is no robot 'nobody'")]
    [InlineData("carry-on", """{"robot": "cable-layer-3"}""", "Nothing is left of the last job")]
    [InlineData("lay", "metres=5", "That is no LayRequest")]
    [InlineData("lay", "", "That is no LayRequest")]
    public async Task A_bad_order_is_refused_with_its_cause(string action, string body, string cause)
    {
        var live = await site.LiveAsync();
        using var client = Client(live);
        var answer = await client.PostAsync($"helm/{action}", new StringContent(body));
        var json = await answer.Content.ReadFromJsonAsync<JsonElement>();
        Assert.StartsWith(cause, json.GetProperty("refused").GetString());
        Assert.Null(live.Status.Job);
    }

    [Fact]
    public async Task An_order_of_more_than_a_kilobyte_is_not_read()
    {
        using var client = Client(await site.LiveAsync());
        var answer = await client.PostAsJsonAsync("helm/drive", new { robot = new string('x', 1024) });
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, answer.StatusCode);
    }

    private static HttpClient Client(Station station) =>
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = station.Address() };
}
