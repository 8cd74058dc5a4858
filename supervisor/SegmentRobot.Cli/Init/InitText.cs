using System.Text.Json;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Init;

/// <summary>Says what <c>segbot init</c> has done, and what is to be done next.</summary>
internal static class InitText
{
    private const string PackageUser = "segbot";

    public static string Json(InitOutcome outcome) => JsonSerializer.Serialize(new
    {
        site = outcome.Folder.Root,
        hosts = outcome.Settings.Hosts,
        mqttPort = outcome.Settings.MqttPort,
        robots = outcome.Robots.Select(robot => new
        {
            name = robot.Name,
            bundles = robot.Segments.Select(segment => SiteLayout.BundleOf(robot.Name, segment.Name)),
        }),
        written = outcome.Folder.Written,
        previous = outcome.Folder.Previous,
        notes = outcome.Folder.Notes,
        token = outcome.Token,
    });

    public static string ForPeople(InitOutcome outcome)
    {
        var (folder, settings) = (outcome.Folder, outcome.Settings);
        var state = outcome.IsNew ? "is ready" : folder.Written.Count > 0 ? "is updated" : "needs no change";
        var robots = outcome.Robots.Select(robot => $"{robot.Name} ({robot.Segments.Length} segments)");
        List<string> lines =
        [
            $"The site in {folder.Root} {state}.",
            $"  Robots  {string.Join(", ", robots)}, in {folder.PathOf(SiteLayout.Robots)}",
            $"  Hosts   {string.Join(", ", settings.Hosts)}",
            $"  Broker  mqtts://{settings.Endpoint(settings.MqttPort)}. If the Pis cannot reach that, give --host.",
        ];
        if (folder.Previous is { } previous)
        {
            lines.Add($"What was replaced is kept in {folder.PathOf(previous)}.");
        }

        lines.AddRange(folder.Notes.Select(note => $"Note: {note}"));
        if (outcome.Token is { } token)
        {
            lines.AddRange(["", "The first engineer's token is shown only now:", $"  {token}"]);
        }

        List<string> steps = [.. Steps(outcome).Select((step, index) => $"{index + 1}. {step}")];
        return string.Join('\n', steps.Count == 0 ? lines : [.. lines, "", "Next:", .. steps]);
    }

    private static IEnumerable<string> Steps(InitOutcome outcome)
    {
        var (folder, settings) = (outcome.Folder, outcome.Settings);
        var site = Argument(folder.Root);

        // The package's site is closed to every user but its own.
        var isPackaged = Environment.UserName == PackageUser;
        var segbot = isPackaged ? $"sudo -u {PackageUser} segbot" : "segbot";
        List<string> bundles =
        [
            .. from robot in outcome.Robots
               from segment in robot.Segments
               let bundle = SiteLayout.BundleOf(robot.Name, segment.Name)
               where Changed($"{bundle}/")
               select $"segbot-send-bundle {Argument(folder.PathOf(bundle))} USER@PI",
        ];
        if (outcome.IsNew)
        {
            yield return Step(
                "Fit the robot file to your robot. After any change to it, run:", $"{segbot} init {site}");
        }

        if (bundles.Count > 0)
        {
            yield return Step("Send each of these bundles to its segment's Pi:", [.. bundles]);
        }

        var listen = settings.IsLoopbackOnly ? ""
            : settings.Hosts[0].Contains(':') ? " --listen ::"
            : " --listen 0.0.0.0";
        if (outcome.IsNew)
        {
            yield return Step(
                "Start the supervisor (from its package: sudo systemctl start segbot-supervisor):",
                $"segbot supervise --site {site}{listen}");
        }
        else if (Changed(SiteLayout.Mosquitto) || Changed(SiteLayout.Robots) || Changed(SiteLayout.Settings))
        {
            yield return folder.Written.All(IsOfARevocation)
                ? "If you use Mosquitto, restart it. The embedded broker refuses the old certificate by itself."
                : "Restart the supervisor, and Mosquitto if you use it.";
        }
        else
        {
            yield return "If you have edited a robot file, restart the supervisor. It reads them only as it starts.";
        }

        if (outcome.Token is not null)
        {
            var authority = Argument(folder.PathOf(SiteLayout.AuthorityCertificate));
            var login = $"segbot login --server https://{settings.Endpoint(SupervisorOptions.DefaultGrpcPort)} --ca";
            yield return Step(
                $"Sign in with the token, here or at https://{settings.Endpoint(SupervisorOptions.DefaultHttpPort)}:",
                isPackaged ? [$"sudo cat {authority} >ca.crt", $"{login} ca.crt"] : [$"{login} {authority}"]);
            yield return Step(
                "Give each of the crew a token:", $"{segbot} token add NAME --role operator --site {site}");
        }

        bool Changed(string start) => folder.Written.Any(name => name.StartsWith(start, StringComparison.Ordinal));
    }

    private static bool IsOfARevocation(string name) => name == MosquittoFiles.RevocationList
        || name.StartsWith(SiteLayout.Revoked, StringComparison.Ordinal)
        || name.StartsWith(SiteLayout.Issued, StringComparison.Ordinal)
        || name.StartsWith(SiteLayout.Bundles, StringComparison.Ordinal);

    private static string Step(string what, params string[] commands) => string.Join("\n     ", [what, .. commands]);

    /// <summary>As a shell needs it.</summary>
    private static string Argument(string path) =>
        path.All(letter => char.IsLetterOrDigit(letter) || "/._-:".Contains(letter))
            ? path
            : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
