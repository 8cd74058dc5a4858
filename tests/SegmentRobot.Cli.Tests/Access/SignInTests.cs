using System.Net;
using Microsoft.AspNetCore.Http;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Dashboard.Access;
using SegmentRobot.Dashboard.Hosting;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.Cli.Tests.Access;

[Collection(SiteStation.Name)]
public sealed class SignInTests(SiteStation station)
{
    [Fact]
    public async Task The_cookie_is_out_of_reach_of_scripts_and_other_sites_and_a_copy_dies_at_sign_out()
    {
        var (browser, copy, token) = (station.Browser(), station.Browser(), station.Hire(Role.Viewer).Token);
        var answer = await browser.PostTokenAsync($" {token}\n", to: "/swarm");

        var cookie = answer.Headers.GetValues("Set-Cookie").Single();
        Assert.Matches("^__Host-.*; path=/; secure; samesite=strict; httponly$", cookie);
        Assert.DoesNotContain(token, cookie);
        Assert.Equal("/swarm", $"{answer.Headers.Location}");
        copy.DefaultRequestHeaders.Add("Cookie", cookie.Split(';')[0]);
        Assert.Equal(HttpStatusCode.OK, (await copy.GetAsync("swarm")).StatusCode);

        await browser.PostAsync("sign-out", null);
        Assert.Equal(HttpStatusCode.Unauthorized, (await copy.GetAsync("swarm")).StatusCode);
    }

    [Theory]
    [InlineData("station.example", 200)]
    [InlineData("[fd00::1]", 200)]
    [InlineData("127.0.0.2", 200)]
    [InlineData("192.0.2.1", 403)]
    [InlineData("127.0.0.1.elsewhere.example", 403)]
    [InlineData("elsewhere.example", 403)]
    public async Task The_dashboard_answers_to_loopback_and_the_sites_host_names(string host, int status)
    {
        var context = new DefaultHttpContext { Request = { Host = new HostString(host, 5080) } };
        await new SiteGuard(station.Site).InvokeAsync(context, _ => Task.CompletedTask);
        Assert.Equal(status, context.Response.StatusCode);
    }

    [Fact]
    public async Task Another_sites_page_can_neither_sign_in_nor_command()
    {
        var browser = await station.SignInAsync(station.Hire(Role.Engineer).Token);
        browser.DefaultRequestHeaders.Add("Origin", "https://elsewhere.example");
        foreach (var path in (string[])["sign-in", "sign-out", "helm/drive"])
        {
            Assert.Equal(HttpStatusCode.Forbidden, (await browser.PostAsync(path, null)).StatusCode);
        }
    }

    [Fact]
    public void No_link_makes_a_sign_in_lead_to_another_site()
    {
        var home = new Uri("https://station.example");
        string[] pieces = ["/", "/", "\\", "\t", "\n", "%2f", ".", "..", "@", ":", "https:", "x", "?", "#", " ", "é"];
        for (var seed = 0; seed < 2000; seed++)
        {
            var random = new Random(seed);
            var path = SignInEndpoints.LocalPath(string.Concat(random.GetItems(pieces, random.Next(6))));

            // A browser drops tabs and line ends, and takes a backslash for a slash.
            var followed = path.Replace("\t", "").Replace("\n", "").Replace('\\', '/');
            Assert.True(new Uri(home, followed).Host == home.Host, $"seed {seed}");
        }

        Assert.Equal("/robots/a-1/drive", SignInEndpoints.LocalPath("/robots/a-1/drive"));
    }

    [Fact]
    public async Task No_secret_reaches_a_log_an_answer_a_url_or_a_file()
    {
        var (name, token, line) = station.Hire(Role.Operator);
        var (wrong, browser) = (TokenText.Draw(), station.Browser());
        browser.DefaultRequestHeaders.Add("Accept", "text/html");
        List<HttpResponseMessage> answers = [await browser.GetAsync("swarm"), await browser.PostTokenAsync(wrong)];
        var signedIn = await browser.PostTokenAsync(token, to: $"/{token}");
        var cookie = signedIn.Headers.GetValues("Set-Cookie").Single().Split('=', ';')[1];
        answers.Add(await browser.GetAsync("swarm"));
        List<string> said =
        [
            $"{signedIn.Headers.Location}",
            $"{await SiteStation.StatusOfAsync(line.Injection.ClearAsync(new()))}",
            $"{await SiteStation.StatusOfAsync(line.Supervisor.GetStatusAsync(new() { Robot = token }))}",
            $"{await SiteStation.StatusOfAsync(station.Connect(wrong).Supervisor.StopAsync(new()))}",
            $"{await line.Supervisor.StopAsync(new() { Person = token })}",
        ];
        await Wait.UntilAsync(
            () => line.Annunciator.ListAlarms(new()).Alarms.Any(each => each.Id == "emergency-stop"), () => "an alarm");
        said.Add($"{await line.Annunciator.AnnotateAsync(new() { Id = "emergency-stop", Text = $"Use {token}." })}");
        station.Tokens.Revoke(name);
        answers.AddRange([await browser.GetAsync("sign-in"), await browser.PostTokenAsync(token)]);

        foreach (var answer in answers)
        {
            said.Add($"{answer} {await answer.Content.ReadAsStringAsync()}");
        }

        Assert.Equal("/sign-in?to=%2Fswarm", $"{answers[0].Headers.Location}");
        Assert.Contains(Denial.Revoked.Text, said[^2]);
        Assert.Contains(station.Log.Lines, entry => entry.Contains(Denial.Unknown.Text, StringComparison.Ordinal));
        string[] files = [station.Tokens.Path, Path.Combine(station.Scratch.PathOf("data"), Browsers.FileName)];
        var everything = string.Join(
            '\n', [.. said, .. station.Log.Lines, .. files.Select(File.ReadAllText), .. station.EventsAfter(0)]);
        Assert.All([token, wrong, cookie], secret => Assert.DoesNotContain(secret[5..20], everything));
    }

    [Fact]
    public async Task A_token_in_a_url_is_neither_accepted_nor_repeated()
    {
        var (token, browser) = (station.Hire(Role.Viewer).Token, station.Browser());
        browser.DefaultRequestHeaders.Add("Accept", "text/html");

        var answer = await browser.GetAsync($"swarm?token={token}&access_token={token}");

        Assert.Equal("/sign-in?to=%2Fswarm", $"{answer.Headers.Location}");
    }
}
