using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using SegmentRobot.Cli.Analyze.Robots;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.History;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Serving;

/// <summary>
/// What <c>demo</c> and <c>supervise</c> share: their flags, their log and how they say that they are ready.
/// </summary>
internal sealed class ServerFlags
{
    /// <summary>SIGXFSZ, on Linux and macOS.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private readonly SiteFlags _site;
    private readonly Option<string> _data;
    private readonly Option<string> _broker = new("--broker")
    {
        Description = "Use this MQTT broker, and not the embedded one: mqtt://HOST:PORT, or mqtts:// with --site.",
        HelpName = "URL",
    };

    private readonly Option<double?> _historyDays = Usage.Number(
        "--history-days", "N", $"Keep telemetry for this long. By default {HistoryLimits.DefaultDays}.");

    private readonly Option<double?> _historyMegabytes = Usage.Number(
        "--history-mb", "N", $"Keep at most this many megabytes of it. By default {HistoryLimits.DefaultMegabytes}.");

    private readonly Option<int> _http = Usage.Port(
        "--http-port", "For the dashboard and /healthz.", SupervisorOptions.DefaultHttpPort);

    private readonly Option<int> _grpc = Usage.Port("--grpc-port", "For the API.", SupervisorOptions.DefaultGrpcPort);
    private readonly Option<int> _mqtt = Usage.Port(
        "--mqtt-port", "For the embedded broker.", SupervisorOptions.DefaultMqttPort);

    public ServerFlags(Command command, string dataByDefault)
    {
        _data = new("--data")
        {
            Description = $"The folder for the journal. By default {dataByDefault}.",
            HelpName = "DIR",
        };
        Option[] options = [_data, _historyDays, _historyMegabytes, _broker, RobotFlags.Campaign, _http, _grpc, _mqtt];
        foreach (var option in options)
        {
            command.Options.Add(option);
        }

        _site = new SiteFlags(command);
    }

    /// <summary>Our own warnings, and any fault in a gRPC call or a page, on standard error.</summary>
    public static ILoggerFactory CreateLog() => LoggerFactory.Create(log => log
        .SetMinimumLevel(LogLevel.None)
        .AddFilter("SegmentRobot", LogLevel.Warning)
        .AddFilter("Grpc.AspNetCore", LogLevel.Error)
        .AddFilter("Microsoft.AspNetCore.Components.Server.Circuits.RemoteRenderer", LogLevel.Warning)
        .AddSimpleConsole(console => console.SingleLine = true)
        .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace));

    /// <summary>
    /// A journal that reaches the limit on a file's size would end the process without a word. While this is kept, the
    /// write fails as it does on a full disk.
    /// </summary>
    public static IDisposable? SurviveFileSizeLimit() => OperatingSystem.IsWindows()
        ? null
        : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

    public static void Announce(Call call, Listeners listeners, string what)
    {
        var grpc = listeners.Announced(listeners.Grpc).GetLeftPart(UriPartial.Authority);
        var http = listeners.Announced(listeners.Http).GetLeftPart(UriPartial.Authority);
        var mqtt = listeners.AnnouncedBroker;
        Console.WriteLine(call.WantsJson
            ? JsonSerializer.Serialize(new { ready = new { grpc, http, mqtt } })
            : $"Ready: {what}\n  Dashboard  {http}\n  gRPC       {grpc}\n  MQTT       {mqtt}\n" +
                $"  Health     {http}/healthz\n");
    }

    /// <summary>Returns at Ctrl+C, and throws if the server breaks first.</summary>
    public static async Task<Exit> ServeAsync(Call call, Task running)
    {
        var interrupted = Task.Delay(Timeout.Infinite, call.Interrupted);
        await (await Task.WhenAny(running, interrupted) == running ? running : Task.CompletedTask);
        return Exit.Done;
    }

    public string? DataFolder(Call call) =>
        call.Get(_data) is "" ? throw new InputException("--data is empty. Name a folder.") : call.Get(_data);

    public Site? Site(Call call) => _site.Site(call);

    public SupervisorOptions Read(Call call, IReadOnlyList<RobotDefinition> robots, string dataFolder)
    {
        var site = Site(call);
        var broker = call.Get(_broker) is { } url ? BrokerAddress.Parse(url, site?.Credentials, "--site DIR") : null;
        var mqtt = site is not null && call.Parsed.GetResult(_mqtt) is not { Implicit: false }
            ? site.Settings.MqttPort
            : call.Get(_mqtt);
        int[] ports = [call.Get(_http), call.Get(_grpc), broker is null ? mqtt : 0];
        var twice = ports.FirstOrDefault(port => port != 0 && ports.Count(other => other == port) > 1);
        return twice != 0
            ? throw new InputException(
                $"Port {twice} is given twice. --http-port, --grpc-port and --mqtt-port each need their own.")
            : Listeners.Check(new SupervisorOptions(robots, dataFolder, broker, ports[0], ports[1], ports[2])
            {
                Site = site,
                Listen = _site.Listen(call),
                Campaign = call.SavedCampaign(),
                History = HistoryLimits.Of(
                    call.Get(_historyDays) ?? HistoryLimits.DefaultDays,
                    call.Get(_historyMegabytes) ?? HistoryLimits.DefaultMegabytes),
            });
    }
}
