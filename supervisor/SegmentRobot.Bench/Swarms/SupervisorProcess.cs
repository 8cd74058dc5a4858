using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Grpc.Net.Client;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Bench.Swarms;

/// <summary><c>segbot supervise</c> on free loopback ports, as a child whose memory and time are its own.</summary>
internal sealed class SupervisorProcess : IDisposable
{
    private const int ComplaintsKept = 5;

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _complaints = new();
    private GrpcChannel? _channel;

    private SupervisorProcess(Process process) => _process = process;

    public BrokerAddress Broker { get; private set; } = null!;

    public Supervision.SupervisionClient Api { get; private set; } = null!;

    /// <param name="folder">Where it runs, and keeps its data.</param>
    /// <param name="arguments">The robot files, and any flags.</param>
    /// <exception cref="RefusalException">It ended before it was ready.</exception>
    public static async Task<SupervisorProcess> StartAsync(
        string folder, IEnumerable<string> arguments, CancellationToken cancellation)
    {
        string[] line =
        [
            .. Segbot(), "supervise", .. arguments, "--json", "--data", Path.Combine(folder, "data"),
            "--http-port", "0", "--grpc-port", "0", "--mqtt-port", "0",
        ];
        var supervisor = new SupervisorProcess(Process.Start(new ProcessStartInfo(line[0], line[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // The same quick code in the end, but within seconds and not after half a minute.
            Environment = { ["DOTNET_TC_CallCountingDelayMs"] = "0" },
        })!);
        try
        {
            await supervisor.ConnectAsync(cancellation);
            return supervisor;
        }
        catch
        {
            supervisor.Dispose();
            throw;
        }
    }

    /// <summary>Its resident memory now, and the processor time that it has used.</summary>
    /// <exception cref="RefusalException">It has ended.</exception>
    public (long Bytes, TimeSpan Processor) Usage()
    {
        ThrowIfEnded();
        _process.Refresh();
        return (_process.WorkingSet64, _process.TotalProcessorTime);
    }

    /// <exception cref="RefusalException">It has ended.</exception>
    public void ThrowIfEnded()
    {
        if (_process.HasExited)
        {
            throw Ended();
        }
    }

    public void Dispose()
    {
        _channel?.Dispose();
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    /// <summary>This very program, or the one beside the program that has loaded us.</summary>
    private static string[] Segbot() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) switch
    {
        "segbot" => [Environment.ProcessPath!],
        "dotnet" => [Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, "segbot.dll")],
        _ => [Path.Combine(AppContext.BaseDirectory, "segbot")],
    };

    private async Task ConnectAsync(CancellationToken cancellation)
    {
        var ready = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        _process.OutputDataReceived += (_, line) =>
        {
            if (line.Data?.StartsWith("{\"ready\"", StringComparison.Ordinal) != false)
            {
                ready.TrySetResult(line.Data);
            }
        };
        _process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is not null && _complaints.Count < ComplaintsKept)
            {
                _complaints.Enqueue(line.Data);
            }
        };
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();

        using var announcement = JsonDocument.Parse(await ready.Task.WaitAsync(cancellation) ?? throw Ended());
        var addresses = announcement.RootElement.GetProperty("ready");
        Broker = BrokerAddress.Parse(addresses.GetProperty("mqtt").GetString()!);
        _channel = GrpcChannel.ForAddress(addresses.GetProperty("grpc").GetString()!, new()
        {
            HttpHandler = new SocketsHttpHandler { UseProxy = false, EnableMultipleHttp2Connections = true },
            DisposeHttpClient = true,
            MaxReceiveMessageSize = null,
        });
        Api = new Supervision.SupervisionClient(_channel);
    }

    private RefusalException Ended()
    {
        _process.WaitForExit();
        return new RefusalException(
            $"The supervisor under test has ended with code {_process.ExitCode}. {string.Join(' ', _complaints)}");
    }
}
