using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.Channels;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Reliability.Prognosis;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.Prognoses;

/// <summary>
/// Keeps each robot's prognosis up to date, one robot at a time and within a <see cref="Ration"/>. An answer is
/// shown only beside the very condition that it was worked out for.
/// </summary>
internal sealed class Prognoser(SupervisorOptions options) : ICompanion
{
    /// <summary>A reconfiguration that changes nothing ends with no event, so its end has to be looked for.</summary>
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromMilliseconds(250);

    private readonly Answers _answers = new(Handling.Of(options.Campaign));
    private readonly ConcurrentDictionary<string, Latest> _latest = new();
    private readonly ConcurrentDictionary<RobotHost, bool> _due = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Ration _ration = new();
    private readonly Dictionary<string, ComponentSet> _warnedOf = [];
    private readonly Channel<bool> _nudges =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private Fleet? _fleet;

    public void Welcome(RobotHost host) => host.Journalled += () => Nudge(host);

    public void AddTo(RobotStatus status, Snapshot snapshot)
    {
        if (_latest.TryGetValue(snapshot.Robot.Name, out var latest) && latest.Condition == snapshot.Condition)
        {
            status.Prognosis = PrognosisMessage.WithJob(latest.Message, latest.Answer, snapshot.Live.Job);
            return;
        }

        status.Prognosis = PrognosisMessage.Pending();
        Nudge(_fleet?.Find(snapshot.Robot.Name));
    }

    public async Task RunAsync(Fleet fleet, CancellationToken stopping)
    {
        _fleet = fleet;
        foreach (var host in fleet.Robots)
        {
            Nudge(host);
        }

        _nudges.Writer.TryWrite(true);
        await foreach (var _ in _nudges.Reader.ReadAllAsync(stopping))
        {
            foreach (var host in _due.Keys)
            {
                _due.TryRemove(host, out var _);
                try
                {
                    if (await RefreshAsync(host, stopping) is not { } latest || !TryWarn(host, latest))
                    {
                        _due[host] = true;
                    }
                }
                catch (RefusalException) when (host.IsClosed)
                {
                    // Its next host brings a nudge of its own.
                }
            }

            if (!_due.IsEmpty)
            {
                await Task.Delay(LookAgainAfter, stopping);
                _nudges.Writer.TryWrite(true);
            }
        }
    }

    private void Nudge(RobotHost? host)
    {
        if (host is not null && _due.TryAdd(host, true))
        {
            _nudges.Writer.TryWrite(true);
        }
    }

    /// <summary>Null if the answer has to be worked out, and there is no time for that now.</summary>
    private async Task<Latest?> RefreshAsync(RobotHost host, CancellationToken stopping)
    {
        var (robot, condition) = (host.Robot, host.Step(session => session.Ledger.Condition));
        if (_latest.TryGetValue(robot.Name, out var latest) && latest.Condition == condition)
        {
            return latest;
        }

        var answer = _answers.Find(robot, condition);
        if (answer is null && _ration.Allows(_clock.Elapsed))
        {
            // On a thread of its own: the pool's few threads carry the robots' messages.
            var began = _clock.Elapsed;
            await OwnThread.Run("prognosis", () => answer = _answers.For(robot, condition, stopping));
            _ration.Spend(began, _clock.Elapsed);
        }

        return answer is null
            ? null
            : _latest[robot.Name] = new Latest(condition, answer, PrognosisMessage.Of(robot, answer, options.Campaign));
    }

    /// <summary>Journals a warning when it names something new, but not for a plan that is still unverified.</summary>
    private bool TryWarn(RobotHost host, Latest latest)
    {
        var points = latest.Answer.SinglePoints.New;
        var warnedOf = _warnedOf.GetValueOrDefault(host.Robot.Name, ComponentSet.Empty);
        return points.Equals(warnedOf) || host.Step(session =>
        {
            if (session.Ledger.Episode is not null || session.Ledger.Condition != latest.Condition)
            {
                return false;
            }

            if (points.Without(warnedOf).Count > 0)
            {
                session.Ledger.Record(EventKind.Warning, latest.Message.Warning);
            }

            _warnedOf[host.Robot.Name] = points;
            return true;
        });
    }

    private sealed record Latest(Condition Condition, Answer Answer, Prognosis Message);
}
