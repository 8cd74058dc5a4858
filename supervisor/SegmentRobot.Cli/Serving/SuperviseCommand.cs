using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using SegmentRobot.Cli.Access;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Cli.Reporting;
using SegmentRobot.Contracts;
using SegmentRobot.Dashboard.Hosting;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;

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
            var journal = server.Services.GetRequiredService<JournalStore>();
            var told = journal.LastSequence;
            var names = string.Join(", ", options.Robots.Select(robot => robot.Name));
            ServerFlags.Announce(
                call,
                server.Listeners,
                $"supervising {names}, with the journal in {FleetFlags.JournalPlace(options)}.");
            await using var chronicle = new Chronicle(
                journal, told, entry => call.Answer(entry, _ => Story.Tell(entry, $"{entry.Robot}: ")));
            return await ServerFlags.ServeAsync(call, server.Running);
        });
    }
}
