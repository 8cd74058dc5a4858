using System.Collections.Concurrent;
using System.Diagnostics;
using Google.Protobuf;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal.Postgres;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Ownership;

/// <summary>A robot's status as it was last published, and under which tenure. Nothing in it may be changed.</summary>
internal sealed record Notice(long Tenure, long Edition, RobotStatus Status);

/// <summary>Where owners post their robots' status, so that any supervisor can show the whole fleet.</summary>
internal sealed class Bulletin(Database database)
{
    /// <summary>For a robot at rest with no news, whose readings alone change.</summary>
    private static readonly TimeSpan QuietPeriod = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<string, Notice> _notices = new();
    private Dictionary<RobotHost, (Gist Gist, long At)> _posted = [];

    public Notice? Of(string robot) => _notices.GetValueOrDefault(robot);

    /// <summary>From one thread at a time.</summary>
    public void Post(IEnumerable<RobotHost> hosts)
    {
        Dictionary<RobotHost, (Gist Gist, long At)> posted = [];
        List<(long Tenure, byte[] Status)> news = [];
        foreach (var host in hosts)
        {
            var gist = host.Look(Gist.Of);
            if (_posted.TryGetValue(host, out var last) && gist is { IsLeased: false } && gist == last.Gist
                && Stopwatch.GetElapsedTime(last.At) < QuietPeriod)
            {
                posted[host] = last;
            }
            else if (StatusOf(host) is { } status)
            {
                news.Add((host.Tenure!.Number, status.ToByteArray()));
                posted[host] = (gist, Stopwatch.GetTimestamp());
            }
        }

        if (news.Count > 0)
        {
            database.Call(
                "CALL publish($1, $2)",
                news.Select(each => each.Tenure).ToArray(),
                news.Select(each => each.Status).ToArray());
        }

        _posted = posted;
    }

    /// <summary>Fetches what has changed. From one thread at a time.</summary>
    public void Read()
    {
        var known = _notices.ToArray();
        var news = database.Query(
            "SELECT robot, tenure, edition, status FROM statuses " +
            "WHERE (robot, edition) NOT IN (SELECT * FROM unnest($1, $2))",
            row => (
                Robot: row.GetString(0),
                Notice: new Notice(row.GetInt64(1), row.GetInt64(2), RobotStatus.Parser.ParseFrom((byte[])row[3]))),
            known.Select(each => each.Key).ToArray(),
            known.Select(each => each.Value.Edition).ToArray());
        news.ForEach(each => _notices[each.Robot] = each.Notice);
    }

    private static RobotStatus? StatusOf(RobotHost host)
    {
        try
        {
            return host.Status();
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    private readonly record struct Gist(long Events, bool IsReady, bool IsHeard, bool IsLeased)
    {
        public static Gist Of(RobotSession session) =>
            new(session.Ledger.Mark, session.IsReady, session.IsHeard, session.Helm.Current is not null);
    }
}
