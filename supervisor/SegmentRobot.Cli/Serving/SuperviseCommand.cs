using System.CommandLine;
using SegmentRobot.Cli.Access;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Cli.Reporting;
using SegmentRobot.Contracts;
using SegmentRobot.Dashboard.Hosting;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Cli.Serving;

internal static class SuperviseCommand
{
    public const string DefaultData = "segbot-data";

    public static Command Create()
    {
        var files = new Argument<string[]>("ROBOT")
        {
            Description = $"{RobotSource.Help} With --site, by default all of the site's.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var command = new Command("supervise", "Run the supervisor for real robots, until Ctrl+C.") { files };
        var flags = new ServerFlags(command, DefaultData);
        var fleet = new FleetFlags(command);
        return command.Does(async call =>
        {
            var robots = call.Parsed.GetValue(files) is [_, ..] named
                ? [.. named.Select(RobotSource.Load)]
                : flags.Site(call)?.Robots ?? throw new InputException(
                    "ROBOT is missing. Name a robot file, or a site with --site. See: segbot supervise --help");
            var options = fleet.AddTo(flags.Read(call, robots, flags.DataFolder(call) ?? DefaultData), call);
            OwnLine.CheckTokens(options);
            using var limit = ServerFlags.SurviveFileSizeLimit();
            using var log = ServerFlags.CreateLog();
            await using var server = await SupervisorServer.StartAsync(
                options, log, DashboardSite.Add, DashboardSite.Map);
            using var connection = OwnLine.Open(server, Role.Viewer);
            await using var story = await Story.FollowAsync(
                connection,
                _ => true,
                entry => call.Answer(entry, _ => Story.Tell(entry, $"{entry.Robot}: ")),
                eventsOnly: true);
            var names = string.Join(", ", options.Robots.Select(robot => robot.Name));
            ServerFlags.Announce(
                call,
                server.Listeners,
                $"supervising {names}, with the journal in {FleetFlags.JournalPlace(options)}.");
            return await ServerFlags.ServeAsync(call, server.Running);
        });
    }
}
