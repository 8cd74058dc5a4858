using System.CommandLine;
using SegmentRobot.Bench.Swarms;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;

namespace SegmentRobot.Cli.Bench;

internal static class LoadCommand
{
    private const int DefaultSegments = 100;
    private const int DefaultSeconds = 10;
    private const int MostFaultsPerSecond = 1000;

    private static readonly Option<uint?> Segments =
        Usage.Whole("--segments", $"How many segments the swarm has. By default {DefaultSegments}.");

    private static readonly Option<double?> Seconds =
        Usage.Number("--seconds", "S", $"How long to measure, after a warm-up. By default {DefaultSeconds}.");

    private static readonly Option<uint?> PerRobot =
        Usage.Whole("--per-robot", $"How many segments a robot has. By default {LoadSettings.DefaultPerRobot}.");

    private static readonly Option<uint?> Driving =
        Usage.Whole("--driving", $"How many robots have an operator. By default {LoadSettings.DefaultOperators}.");

    private static readonly Option<double?> Faults = Usage.Number(
        "--faults", "PER_S", $"Dead bridges a second, in all. By default {LoadSettings.DefaultFaultsPerSecond}.");

    private static readonly Option<bool> Binary = new("--binary") { Description = "Send protobuf, and not JSON." };

    private static readonly Option<string> Flood = new Option<string>("--flood")
    {
        Description = $"Have one more segment send {Flooder.MessagesPerSecond} such messages a second.",
    }.AcceptOnlyFromAmong("telemetry", "symptoms", "junk");

    private static readonly Option<string> Scratch = new("--scratch")
    {
        Description = "A folder on the disk to be measured. By default the temporary folder. Nothing is left in it.",
        HelpName = "DIR",
    };

    public static Command Create() =>
        new Command("load", "Run a simulated swarm against a supervisor over MQTT, and time its decisions.")
        {
            Segments, Seconds, PerRobot, Driving, Faults, Binary, Flood, Scratch,
        }.Does(RunAsync);

    private static async Task<Exit> RunAsync(Call call)
    {
        var settings = Read(call);
        var folder = CreateFolder(call.Get(Scratch));
        try
        {
            if (!call.WantsJson)
            {
                Console.WriteLine($"Starting a supervisor and {settings.Segments} simulated segments.");
            }

            var report = await LoadRun.RunAsync(settings, folder.FullName, call.Interrupted);
            return call.Answer(report.NothingLost ? Exit.Done : Exit.No, report, () => LoadText.Write(report));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static LoadSettings Read(Call call)
    {
        const int Least = RobotDefinition.MinSegments;
        var segments = Within(Segments, call.Get(Segments) ?? DefaultSegments, Least, LoadSettings.MostSegments);
        var seconds = Within(Seconds, call.Get(Seconds) ?? DefaultSeconds, 1, LoadSettings.MostSeconds);
        return new LoadSettings((int)segments, TimeSpan.FromSeconds(seconds))
        {
            PerRobot = (int)Within(
                PerRobot, call.Get(PerRobot) ?? LoadSettings.DefaultPerRobot, Least, RobotDefinition.MaxSegments),
            Operators = int.CreateSaturating(call.Get(Driving) ?? LoadSettings.DefaultOperators),
            FaultsPerSecond =
                Within(Faults, call.Get(Faults) ?? LoadSettings.DefaultFaultsPerSecond, 0.01, MostFaultsPerSecond),
            Encoding = call.Get(Binary) ? PayloadEncoding.Binary : PayloadEncoding.Json,
            Flood = call.Get(Flood) is { } kind ? Enum.Parse<FloodKind>(kind, ignoreCase: true) : null,
        };
    }

    private static double Within(Option option, double value, double least, double most) =>
        value >= least && value <= most
            ? value
            : throw new InputException($"{option.Name} cannot be {value}. Give a number from {least} to {most}.");

    private static DirectoryInfo CreateFolder(string? within)
    {
        var name = $"segbot-load-{Guid.NewGuid():N}";
        try
        {
            return within is null ? Directory.CreateTempSubdirectory("segbot-load-")
                : Directory.Exists(within) ? new DirectoryInfo(within).CreateSubdirectory(name)
                : throw new InputException($"There is no folder {Wording.Quote(within)}. Give another with --scratch.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"No folder can be made: {error.Message} Give another with --scratch.", error);
        }
    }
}
