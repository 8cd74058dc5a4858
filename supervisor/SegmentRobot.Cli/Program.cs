using System.CommandLine;
using SegmentRobot.Cli.Access;
using SegmentRobot.Cli.Alarms;
using SegmentRobot.Cli.Analyze;
using SegmentRobot.Cli.Backup;
using SegmentRobot.Cli.Bench;
using SegmentRobot.Cli.Client;
using SegmentRobot.Cli.Doctor;
using SegmentRobot.Cli.Driving;
using SegmentRobot.Cli.Exporting;
using SegmentRobot.Cli.Flash;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Cli.Hex;
using SegmentRobot.Cli.Init;
using SegmentRobot.Cli.Reporting;
using SegmentRobot.Cli.Serving;

namespace SegmentRobot.Cli;

internal static class Program
{
    internal static async Task<int> Main(string[] args)
    {
        if (args is ["status", ..])
        {
            QuickCall.Prepare();
        }

        var root = new RootCommand("Supervises, drives and simulates segmented cable-laying robots.");
        foreach (var command in CommandsFor(args))
        {
            root.Subcommands.Add(command);
        }

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        return Usage.Problem(parsed) is { } problem
            ? (int)Verb.Complain(Exit.BadInput, problem)
            : await parsed.InvokeAsync(new() { ProcessTerminationTimeout = TimeSpan.FromSeconds(10) });
    }

    /// <summary>Building every command loads most of the product, which a poll or a stop must not wait for.</summary>
    private static Command[] CommandsFor(string[] args) => args switch
    {
        ["status", ..] => [StatusCommand.Create()],
        ["stop", ..] => [LatchCommands.Stop()],
        _ => EveryCommand(),
    };

    internal static Command[] EveryCommand() =>
    [
        DemoCommand.Create(),
        InitCommand.Create(),
        SuperviseCommand.Create(),
        TokenCommand.Create(),
        LoginCommands.Login(),
        LoginCommands.Logout(),
        StatusCommand.Create(),
        WatchCommand.Create(),
        IncidentsCommand.Create(),
        AlarmsCommand.Create(),
        ExportCommand.Create(),
        BackupCommand.Create(),
        RestoreCommand.Create(),
        MotionCommands.Lay(),
        MotionCommands.Drive(),
        MotionCommands.Retrieve(),
        LatchCommands.Stop(),
        LatchCommands.Resume(),
        FaultCommands.Inject(),
        FaultCommands.Repair(),
        PlanCommand.Create(),
        BenchCommand.Create(),
        AnalyzeCommand.Create(),
        HexCommand.Create(),
        FlashCommand.Create(),
        DoctorCommand.Create(),
    ];
}
