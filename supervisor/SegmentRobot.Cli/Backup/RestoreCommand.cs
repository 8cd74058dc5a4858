using System.CommandLine;
using SegmentRobot.Cli.Client;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Cli.Serving;
using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Backup;

namespace SegmentRobot.Cli.Backup;

internal static class RestoreCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "What 'segbot backup' wrote." };
        var data = new Option<string>("--data")
        {
            Description = $"The supervisor's data folder. By default {SuperviseCommand.DefaultData}.",
            HelpName = "DIR",
        };
        var command = new Command("restore", "Make a backup the journal of a supervisor that is off.") { file, data };
        return command.Does(call =>
        {
            var folder = call.Get(data) is ""
                ? throw new InputException("--data is empty. Name a folder.")
                : call.Get(data) ?? SuperviseCommand.DefaultData;
            var (backup, kept) = Restoration.Run(call.Get(file), folder, Connection.Person);
            return call.Answer(
                Exit.Done,
                new { Data = folder, backup.Robots, backup.Events, backup.Newest, Kept = kept },
                () =>
                {
                    Console.WriteLine($"Restored into {folder}: {BackupCommand.Describe(backup)}.");
                    Console.WriteLine(kept is null ? "It had no journal." : $"The journal that it had is in {kept}.");
                    Console.WriteLine(
                        "Each robot is latched, and its position and failures are those of the backup. "
                        + "Start the supervisor, check the robot, and use 'segbot resume'.");
                });
        });
    }
}
