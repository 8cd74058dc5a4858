using Grpc.Core;
using SegmentRobot.Cli.Client;
using SegmentRobot.Contracts.V1;
using Spectre.Console;

namespace SegmentRobot.Cli.Reporting;

/// <summary>Tells a robot's events as they happen, in the background. Alarms would only repeat them.</summary>
internal sealed class Story : IAsyncDisposable
{
    private readonly Connection _connection;
    private readonly AsyncServerStreamingCall<Update> _stream;
    private Task _telling = Task.CompletedTask;
    private volatile int _statuses;

    private Story(Connection connection)
    {
        _connection = connection;
        _stream = connection.Supervisor.Watch(new WatchRequest { Robot = connection.Robot });
    }

    /// <summary>Returns once the stream runs, so that no later event is missed.</summary>
    public static async Task<Story> FollowAsync(Connection connection, Func<Event, bool> isWanted, Action<Event> tell)
    {
        // The stream itself has no deadline, so this finds out first whether anyone is there.
        await connection.Supervisor.GetStatusAsync(new StatusRequest { Robot = connection.Robot }, Connection.Soon);
        var story = new Story(connection);
        await story._stream.ResponseStream.MoveNext();
        story._telling = story.TellAsync(isWanted, tell);
        return story;
    }

    public static void Tell(Event entry) => Tell(entry, prefix: "");

    public static void Tell(Event entry, string prefix) => Say(
        prefix + entry.Text,
        entry.Time.ToDateTimeOffset(),
        entry switch
        {
            { Kind: "stop" } or { Incident.Procedure: "F" } => Color.Red,
            { Incident.State: "recovering" } or { Kind: "injection" or "warning" } => Color.Yellow,
            { Incident: not null } => Color.Green,
            _ => Color.Default,
        });

    public static void Say(string text, DateTimeOffset time, Color colour) =>
        Prose.Write(text, $"{time.ToLocalTime():HH:mm:ss}  ", colour);

    /// <summary>Waits until all that has happened so far has been told.</summary>
    public async Task CatchUpAsync()
    {
        // This call returns once the journal is up to date; the second status after it follows every event.
        await _connection.Supervisor.ListIncidentsAsync(
            new IncidentsRequest { Robot = _connection.Robot }, Connection.Soon);
        for (var seen = _statuses; _statuses < seen + 2 && !_telling.IsCompleted;)
        {
            await Task.Delay(20);
        }
    }

    public async ValueTask DisposeAsync()
    {
        _stream.Dispose();
        await _telling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task TellAsync(Func<Event, bool> isWanted, Action<Event> tell)
    {
        await foreach (var update in _stream.ResponseStream.ReadAllAsync())
        {
            if (update.Event is null)
            {
                _statuses++;
            }
            else if (update.Event.Alarm is null && isWanted(update.Event))
            {
                tell(update.Event);
            }
        }
    }
}
