using SegmentRobot.Contracts.Robots;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;

namespace SegmentRobot.Supervisor.Sensing;

/// <summary>Watches the idle fallbacks as far as that can be done without using them, so during a job too.</summary>
internal sealed class Fallbacks(RobotDefinition robot, Ledger ledger, Chain chain, Suspicions suspicions)
{
    /// <summary>Two seconds of reports in a row.</summary>
    private const int Patience = 20;

    /// <summary>Longer than any stall for which a Pi is forgiven.</summary>
    private const int Stalling = 35;

    /// <summary>Ten seconds, in which a controller that has started would have connected.</summary>
    private const int Connecting = 100;

    private readonly int[] _directSilent = new int[robot.Segments.Length];
    private readonly int[] _standbyDeaf = new int[robot.Segments.Length];
    private readonly int[] _heartbeatLost = new int[robot.Segments.Length];
    private readonly int[] _heartbeatAlone = new int[robot.Segments.Length];
    private readonly RestartWatch _restarts = new(robot, ledger, chain, suspicions);

    public void Look()
    {
        _restarts.Look();
        for (var segment = 0; segment < robot.Segments.Length; segment++)
        {
            var isSilent =
                chain.Links[segment] is { IsFresh: true, Telemetry: { HasDirectAnswers: true, DirectAnswers: false } };
            if (HasLasted(ref _directSilent[segment], isSilent))
            {
                suspicions.Add(new Finding(new Component(segment, Part.Direct), "its chips do not answer"));
            }

            if (HasLasted(ref _standbyDeaf[segment], IsDeaf(segment)))
            {
                suspicions.Add(new Finding(
                    new Component(segment, Part.StandbyLink), "it hears nothing, or noise, on a bus that works"));
            }

            WatchSilentPi(segment);
        }
    }

    /// <summary>
    /// A Pi that is not heard still shows by its heartbeat, which its guardian reads from the ATmega.
    /// </summary>
    private void WatchSilentPi(int segment)
    {
        var beats = chain.MasterOf(segment) != segment && !chain.Links[segment].IsFresh
            ? chain.Board(segment)?.PiHeartbeat
            : null;
        var failed = ledger.Condition.Failed;
        if (HasLasted(ref _heartbeatLost[segment], beats == false && failed.Contains(segment, Part.Uplink), Stalling))
        {
            suspicions.Add(new Finding(new Component(segment, Part.Pi), "its ATmega no longer sees its heartbeat"));
        }

        if (HasLasted(ref _heartbeatAlone[segment], beats == true && failed.Contains(segment, Part.Pi), Connecting))
        {
            suspicions.Add(new Finding(new Component(segment, Part.Uplink), "its Pi runs again, and is not heard"));
        }
    }

    private static bool HasLasted(ref int count, bool holds, int reports = Patience)
    {
        count = holds ? (count % reports) + 1 : 0;
        return count == reports;
    }

    private bool IsDeaf(int segment) =>
        ledger.Condition.Configuration.Segments[segment].Control == Control.Own && chain.Board(segment) is not null
        && robot.Segments[segment].Guardian is { } guardian
        && chain.Links[guardian] is { IsFresh: true, Telemetry.HearsStandby: var hears }
        && hears.TryGetValue(robot.Segments[segment].Name, out var isHeard) && !isHeard;
}
