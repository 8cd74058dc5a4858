using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Bench.RealTime;
using SegmentRobot.Cli.Client;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Plant.Chips;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.EndToEnd.Tests.Monitoring;

public sealed class PrometheusTests
{
    private static readonly RobotDefinition Robot = RobotFile.Load(Repository.RobotFile(3));

    [Fact]
    public async Task The_rules_pass_promtool_and_each_has_a_test_in_which_it_fires()
    {
        var tests = Path.ChangeExtension(Prometheus.Rules, ".test.yml");

        await PromtoolAsync("check", "rules", Prometheus.Rules);
        await PromtoolAsync("test", "rules", tests);

        var alerts = Matches(File.ReadAllText(Prometheus.Rules), @"(?<=- alert: )\w+");
        Assert.NotEmpty(alerts);
        Assert.Equal(alerts, Matches(File.ReadAllText(tests), @"(?<=alertname: )\w+(?=\s+exp_alerts:\s+- )"));
    }

    /// <summary>Both in one, because Prometheus takes five seconds to find its first target.</summary>
    [Fact]
    public Task Prometheus_follows_a_robot_through_its_failures_and_scrapes_a_site_with_a_token() =>
        Task.WhenAll(FollowRobotAsync(), ScrapeSiteAsync());

    private static async Task FollowRobotAsync()
    {
        using var scratch = new ScratchFolder();
        await using var rig = await LiveRig.StartAsync(
            new([Robot], scratch.PathOf("data"), null, 0, 0, 0), seed: 1, ChipKind.Twin, NullLoggerFactory.Instance);
        using var prometheus = new Prometheus("prometheus.yml", scratch.Root, rig.Supervisor.Listeners.Http);
        using var connection = new Connection(rig.Supervisor.Listeners.Grpc, robot: "");
        await prometheus.StartedAsync();
        await Wait.UntilAsync(() => connection.Supervisor.GetStatus(new()).Robots[0].Ready, () => "the robot");
        foreach (var component in new[] { "mid.supply", "tail.supply" })
        {
            await connection.Injection.InjectAsync(new() { Component = component, Fault = "dead" });
            await Wait.UntilAsync(
                () => connection.Supervisor.ListIncidents(new()).Incidents
                    .Any(incident => incident.Component == component && incident.State != "recovering"),
                () => $"the end of the incident of {component}");
        }

        await prometheus.UntilAsync("segbot_incidents_total{class='C3', procedure='F'} == 1");
        await prometheus.UntilAsync("ALERTS{alertname='SegbotRobotCannotWork', alertstate='firing'}");
        await prometheus.UntilAsync("segbot_robot_single_points");

        var status = connection.Supervisor.GetStatus(new()).Robots[0];
        Assert.Equal([status.MaxLevel], await prometheus.UntilAsync("segbot_robot_level{robot='cable-layer-3'}"));
        Assert.Equal([1], await prometheus.UntilAsync("segbot_robot_latched{cause='procedure_f'}"));
        Assert.Equal([1], await prometheus.UntilAsync("sum(segbot_incidents_total{class='B2'})"));
        Assert.Equal([status.Components.Count], await prometheus.UntilAsync("sum(segbot_robot_components)"));
        Assert.Equal(
            [status.Metrics.Potential.C1],
            await prometheus.UntilAsync("segbot_robot_reconfigurability_potential_ratio{class='C1'}"));
        await prometheus.UntilAsync("rate(segbot_tick_duration_seconds_count[1m]) > 0");
        await prometheus.UntilAsync("rate(segbot_controller_loop_jitter_seconds_count[1m]) > 0");
        await prometheus.UntilAsync("rate(segbot_messages_received_total[1m]) > 0");
        await CheckQueriesAsync(prometheus);
        await LintAsync(rig.Supervisor.Listeners.Http, scratch);
    }

    private static async Task ScrapeSiteAsync()
    {
        using var scratch = new ScratchFolder();
        var site = SiteWriter.Create(scratch.PathOf("site"), Robot);
        File.Copy(site.AuthorityFile, scratch.PathOf("ca.crt"));
        var token = new TokenFile(site.Folder).Issue("prometheus", Role.Viewer);
        await File.WriteAllTextAsync(scratch.PathOf("segbot.token"), $"{token}\n");
        await using var server = await SupervisorServer.StartAsync(
            new([Robot], scratch.PathOf("data"), null, 0, 0, 0) { Site = site }, NullLoggerFactory.Instance);
        using var prometheus = new Prometheus("prometheus-site.yml", scratch.Root, server.Listeners.Http);
        await prometheus.StartedAsync();

        await prometheus.UntilAsync("segbot_robot_link_up == 0");

        new TokenFile(site.Folder).Revoke("prometheus");
        await prometheus.UntilAsync("up == 0");
        JsonNode? target = null;
        await Wait.UntilAsync(
            async () => $"{(target = (await prometheus.GetAsync("targets"))["activeTargets"]![0])!["lastError"]}"
                .Contains("401", StringComparison.Ordinal),
            () => $"a refusal in {target}");
    }

    /// <summary>Each query of the rules and the dashboard runs, and its series and labels exist.</summary>
    private static async Task CheckQueriesAsync(Prometheus prometheus)
    {
        var rules = (await prometheus.GetAsync("rules"))["groups"]!.AsArray()
            .SelectMany(group => group!["rules"]!.AsArray()).Select(rule => (string)rule!["query"]!);
        var dashboard = JsonNode.Parse(File.ReadAllText(Repository.PathOf("deploy/grafana/segbot.json")))!;
        var panels = dashboard["panels"]!.AsArray()
            .SelectMany(panel => panel!["targets"]?.AsArray() ?? []).Select(target => (string)target!["expr"]!);
        var variables = dashboard["templating"]!["list"]!.AsArray().Where(each => (string?)each!["type"] == "query")
            .Select(each => (string)each!["query"]!)
            .Select(query => Regex.Replace(query, @"label_values\((.*), (\w+)\)", "count by ($2) ($1)"));
        var labels = (await prometheus.GetAsync("labels")).AsArray().Select(label => (string)label!).ToHashSet();
        var queries = rules.Concat(panels).Concat(variables)
            .Select(query => Regex.Replace(query.Replace("$__rate_interval", "1m"), @"\$(robot|instance)", ".*"))
            .ToList();
        Assert.InRange(queries.Count, 50, 200);
        foreach (var query in queries)
        {
            await prometheus.AskAsync(query);
            Assert.Subset(labels, Matches(query, @"(?<=(by|on) \([\w, ]*)\w+"));
        }

        foreach (var selector in Matches(string.Join('\n', queries), @"\b(segbot_\w+|process_\w+|up\b)(\{.*?\})?"))
        {
            Assert.True((await prometheus.AskAsync($"last_over_time({selector}[1m])")).Count > 0, selector);
        }
    }

    /// <summary>The names follow Prometheus's practice, and the manual lists exactly those that there are.</summary>
    private static async Task LintAsync(Uri supervisor, ScratchFolder scratch)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var metrics = await client.GetStringAsync(new Uri(supervisor, "metrics"));
        await File.WriteAllTextAsync(scratch.PathOf("metrics"), metrics);
        using var lint = new Child("sh", "-c", "promtool check metrics < \"$0\"", scratch.PathOf("metrics"));
        (await lint.EndAsync()).Succeeded();

        var manual = await File.ReadAllTextAsync(Repository.PathOf("docs/monitoring.md"));
        Assert.Equal(Matches(metrics, @"(?<=# TYPE )\w+"), Matches(manual, @"(?<=`)(segbot|process)_\w+(?=`)"));
    }

    private static SortedSet<string> Matches(string text, string pattern) =>
        [.. Regex.Matches(text, pattern).Select(match => match.Value)];

    private static async Task PromtoolAsync(params string[] arguments)
    {
        using var promtool = new Child("promtool", arguments);
        (await promtool.EndAsync()).Succeeded();
    }
}
