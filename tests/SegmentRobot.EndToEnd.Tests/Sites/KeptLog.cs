using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace SegmentRobot.EndToEnd.Tests.Sites;

/// <summary>Keeps every line of every category, at every level.</summary>
internal sealed class KeptLog : ILoggerFactory, ILogger
{
    private readonly ConcurrentQueue<string> _lines = [];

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
        _lines.Enqueue($"{formatter(state, exception)} {exception}");

    public int Count(string words) => _lines.Count(line => line.Contains(words, StringComparison.Ordinal));

    public Task SaysAsync(string words) => Wait.UntilAsync(() => Count(words) > 0, () => $"'{words}' in\n{this}");

    public void Dispose()
    {
    }

    public override string ToString() => string.Join('\n', _lines);
}
