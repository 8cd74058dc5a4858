using System.CommandLine;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Cli.Init;

internal static class InitCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The site's folder, new or made by an earlier run." };
        var robot = Text("--robot", "ROBOT", $"Add this robot. {RobotSource.Help}");
        var segments = Usage.Whole(
            "--segments",
            $"Add a robot of {RobotDefinition.MinSegments} to {RobotDefinition.MaxSegments} segments.");
        var name = Text("--name", "NAME", "Give the added robot this name.");
        var hosts = new Option<string[]>("--host")
        {
            Description = "A name or an IP address of the base station; give it once for each. The segments connect " +
                "to the first. By default this machine's addresses and name.",
            HelpName = "HOST",
        };
        var port = Usage.Whole(
            "--mqtt-port", $"Where the segments find the broker. By default {SupervisorOptions.DefaultMqttPort}.");
        var engineer = Text(
            "--engineer", "NAME", $"Whom the site's first token is for. By default '{InitRequest.DefaultEngineer}'.");
        var lost = new Option<string[]>("--replace")
        {
            Description = "Revoke the certificate of a lost Pi, and put a new one in its bundle.",
            HelpName = "ROBOT.SEGMENT",
        };
        var command = new Command(
            "init", "Write a robot file and all that a site needs, or bring a site up to date. Nothing is lost.")
        {
            folder, robot, segments, name, hosts, port, engineer, lost,
        };
        return command.Does(call =>
        {
            var outcome = Initialiser.Run(new InitRequest(call.Get(folder))
            {
                Robot = call.Get(robot),
                Segments = call.Get(segments),
                Name = call.Get(name),
                Hosts = call.Get(hosts) ?? [],
                MqttPort = call.Get(port),
                Engineer = call.Get(engineer) ?? InitRequest.DefaultEngineer,
                Lost = call.Get(lost) ?? [],
            });
            Console.WriteLine(call.WantsJson ? InitText.Json(outcome) : InitText.ForPeople(outcome));
            return Exit.Done;
        });
    }

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };
}
