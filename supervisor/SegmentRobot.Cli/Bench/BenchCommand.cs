namespace SegmentRobot.Cli.Bench;

internal static class BenchCommand
{
    public static Command Create() => new("bench", "Inject faults, and judge what the robot does about them.")
    {
        RunCommand.Create(), CampaignCommand.Create(), LoadCommand.Create(),
    };
}
