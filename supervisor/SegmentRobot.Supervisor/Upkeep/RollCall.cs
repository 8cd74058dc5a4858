using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Reconfiguration;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;

namespace SegmentRobot.Supervisor.Upkeep;

/// <summary>
/// A Pi whose heartbeat nobody can read may have been blamed for its uplink. So its neighbours call it, over each bus
/// that they share with it. That takes a bus from its master, and therefore waits until the robot has no job.
/// </summary>
/// <param name="mustYield">Whether something more urgent has come up.</param>
internal sealed class RollCall(
    RobotDefinition robot, Ledger ledger, Chain chain, Requests requests, Revisions revisions, Helm helm,
    Func<bool> mustYield)
{
    private readonly HashSet<Call> _made = [];

    public bool IsDue => helm.Current is null && ledger.Condition.Failed.Count > 0 && Next() is not null;

    /// <exception cref="InterruptedException">It has had to yield, or the caller has gone silent.</exception>
    public async Task RunAsync()
    {
        var call = Next()!;
        var results = await requests.RunAsync(
            [Errand.CallPi(call.Bus, call.Caller)], () => mustYield() || helm.Current is not null);
        _made.Add(call);
        if (results[0].PiAnswered && GuessAt(call.Pi) == call.Incident)
        {
            var evidence = $"its Pi is silent, though it answers {robot.Segments[call.Caller].Name}'s Pi over a bus";
            revisions.Correct(
                new Component(call.Pi, Part.Pi), new Finding(new Component(call.Pi, Part.Uplink), evidence));
        }
    }

    private Call? Next()
    {
        for (var bus = 0; bus < robot.Segments.Length; bus++)
        {
            if (robot.Segments[bus].Guardian is { } guardian
                && (CallOn(bus, pi: bus, caller: guardian) ?? CallOn(bus, pi: guardian, caller: bus)) is { } call)
            {
                return call;
            }
        }

        return null;
    }

    private Call? CallOn(int bus, int pi, int caller) =>
        GuessAt(pi) is { } incident && ledger.Condition.HasPi(caller) && chain.Links[caller].IsObeying
        && new Call(incident, pi, bus, caller) is var call && !_made.Contains(call)
            ? call
            : null;

    private uint? GuessAt(int pi) => chain.Links[pi].IsFresh ? null : revisions.GuessAt(pi, Part.Pi)?.Id;

    private sealed record Call(uint Incident, int Pi, int Bus, int Caller);
}
