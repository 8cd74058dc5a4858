using System.Collections.Concurrent;
using System.Text;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.History;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.Alarms;

/// <summary>
/// Keeps every robot's alarms up to date, and takes people's actions on them, for the gRPC API and the dashboard
/// alike. An action throws <see cref="InputException"/> or <see cref="RefusalException"/> with a sentence.
/// </summary>
internal sealed class AlarmDesk(FleetSource source, JournalStore journal, HistoryRecorder history, TimeProvider clock)
    : ICompanion
{
    public const int LongestNote = 500;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(100);

    private readonly long _started = clock.GetTimestamp();
    private readonly ConcurrentDictionary<string, Post> _posts = new();

    public void Welcome(RobotHost host)
    {
        var name = host.Robot.Name;
        var board = new AlarmBoard(name, journal.Alarms(name), (alarm, sentence) => host.Step(session =>
        {
            session.Ledger.Record(alarm, sentence);
            return true;
        }));
        _posts[name] = new Post(host, board, new AlarmRules(host.Robot), new Lock());
    }

    public async Task RunAsync(Fleet fleet, CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(Period);
        do
        {
            foreach (var host in fleet.Robots)
            {
                Look(_posts[host.Robot.Name]);
            }

            // Under overload every robot has something to survey, and this thread is needed for their messages.
            timer.Period = fleet.Pump.IsBehind ? 10 * Period : Period;
        }
        while (await timer.WaitForNextTickAsync(stopping));
    }

    public void AddTo(RobotStatus status, Snapshot snapshot) => status.Alarms = _posts[status.Name].Board.All.Summary();

    public AlarmsReply List(AlarmsRequest request) => new()
    {
        Alarms =
        {
            source.Fleet.Names(request.Robot)
                .SelectMany(name => source.Fleet.Find(name) is null ? journal.Alarms(name) : _posts[name].Board.All)
                .Where(alarm => request.All || alarm.State != AlarmState.Normal)
                .ByUrgency(),
        },
    };

    public Task<Alarm> AcknowledgeAsync(AcknowledgeRequest request) => ActAsync(
        request.Robot,
        board => board.Acknowledge(
            request.Id, People.NameOf(request.Person), request.HasOccurrence ? request.Occurrence : null));

    public Task<Alarm> ShelveAsync(ShelveRequest request) => ActAsync(
        request.Robot,
        board => board.Shelve(request.Id, People.NameOf(request.Person), request.Seconds, clock.GetUtcNow()));

    public Task<Alarm> UnshelveAsync(UnshelveRequest request) =>
        ActAsync(request.Robot, board => board.Unshelve(request.Id, People.NameOf(request.Person)));

    public Task<Alarm> AnnotateAsync(AnnotateRequest request) => ActAsync(
        request.Robot,
        board => board.Annotate(request.Id, People.NameOf(request.Person), NoteOf(request.Text), clock.GetUtcNow()));

    /// <summary>One line of plain text. A long note is refused, since cutting it would lose words.</summary>
    private static string NoteOf(string given)
    {
        if (given.EnumerateRunes().Skip(LongestNote).Any())
        {
            throw new InputException($"The note is longer than {LongestNote} characters. Shorten it, or write two.");
        }

        // Every viewer reads the note, and so does the supervisor's log.
        var plain = TokenText.Hide(
            string.Concat(given.EnumerateRunes().Select(each => People.IsPlain(each) ? each : new Rune(' '))));
        return string.Join(' ', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Trim() is { Length: > 0 } note
            ? note
            : throw new InputException("The note is empty. Write something.");
    }

    private Circumstances CircumstancesOf(RobotSession session) => new(
        session.Ledger.IsEmergencyStopped, session.Ledger.IsHalted, session.Latches.JournalProblem, history.Problem);

    private void Look(Post post)
    {
        var (host, board, rules, gate) = post;
        var (snapshot, circumstances) = host.Look(session => (session.Snapshot(), CircumstancesOf(session)));
        var survey = rules.Look(snapshot, circumstances);
        try
        {
            lock (gate)
            {
                board.Update(clock.GetElapsedTime(_started), clock.GetUtcNow(), survey);
            }
        }
        catch (RefusalException) when (host.IsClosed)
        {
            // Its next host reads the alarms from the journal.
        }
    }

    private async Task<Alarm> ActAsync(string robot, Func<AlarmBoard, Alarm> action)
    {
        var (host, board, _, gate) = _posts[source.Fleet.One(robot).Robot.Name];
        Alarm alarm;
        lock (gate)
        {
            alarm = action(board);
        }

        return await host.StepAndWriteAsync(_ => alarm);
    }

    private sealed record Post(RobotHost Host, AlarmBoard Board, AlarmRules Rules, Lock Gate);
}
