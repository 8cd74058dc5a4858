using Microsoft.Extensions.Logging;

namespace SegmentRobot.Supervisor.Broker;

internal enum Refusal
{
    Connections,
    Handshake,
    Certificate,
    Publish,
    Subscribe,
    Will,
    Rate,
    Size,
}

/// <summary>Counts what the embedded broker has refused, by cause.</summary>
internal sealed class Refusals
{
    private readonly long[] _counts = new long[Enum.GetValues<Refusal>().Length];

    public void Count(Refusal cause) => Interlocked.Increment(ref _counts[(int)cause]);

    public long CountOf(Refusal cause) => Interlocked.Read(ref _counts[(int)cause]);
}

/// <summary>Counts every refusal, and logs so few that nobody can fill the disk by being refused.</summary>
internal sealed partial class RefusalLog(Refusals refusals, ILogger log)
{
    /// <summary>Within each period, a client gets one line for each cause.</summary>
    public static readonly TimeSpan Period = TimeSpan.FromMinutes(1);

    public const int MostLinesPerPeriod = 100;

    private readonly HashSet<(Refusal, string)> _told = [];
    private TimeSpan _periodBegan;

    public void Add(Refusal cause, string client, string reason, TimeSpan now)
    {
        refusals.Count(cause);
        lock (_told)
        {
            if (now - _periodBegan >= Period)
            {
                _told.Clear();
                _periodBegan = now;
            }

            if (_told.Count >= MostLinesPerPeriod || !_told.Add((cause, client)))
            {
                return;
            }
        }

        LogRefused(client, reason);
    }

    [LoggerMessage(LogLevel.Warning, "The broker refused {Client}: {Reason}.")]
    private partial void LogRefused(string client, string reason);
}
