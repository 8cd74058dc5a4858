using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace SegmentRobot.Tests;

/// <summary>Keeps every entry of every category, as its level, a colon, its text and any exception.</summary>
internal sealed class KeptLog : ILoggerFactory, ILogger
{
    public ConcurrentQueue<string> Lines { get; } = [];

    public ILogger CreateLogger(string categoryName) => this;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter) =>
        Lines.Enqueue($"{logLevel}: {formatter(state, exception)} {exception}".TrimEnd());

    public int Count(string words) => Lines.Count(line => line.Contains(words, StringComparison.Ordinal));

    public Task SaysAsync(string words) => Wait.UntilAsync(() => Count(words) > 0, () => $"'{words}' in\n{this}");

    public void Dispose()
    {
    }

    public override string ToString() => string.Join('\n', Lines);
}
