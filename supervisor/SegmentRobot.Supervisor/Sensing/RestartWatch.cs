using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Sensing;

/// <summary>
/// While no Pi is heard, the silence looks like an outage of the network, and is not blamed. If a Pi then comes back
/// from a restart, the silence was its own after all: if it was the last in service, or if its ATmega found it hung.
/// Otherwise someone has switched the robot off and on.
/// </summary>
internal sealed class RestartWatch(RobotDefinition robot, Ledger ledger, Chain chain, Suspicions suspicions)
{
    private readonly Seen[] _seen = new Seen[chain.Links.Count];

    public void Look()
    {
        for (var pi = 0; pi < _seen.Length; pi++)
        {
            ref var seen = ref _seen[pi];
            var (link, board) = (chain.Links[pi], chain.Board(pi));
            var silence = link.HeardAt.Attentive - seen.HeardAt.Attentive;
            if (seen.Boot != 0 && link.Boot != seen.Boot && silence >= Silences.BlamedAfter && !seen.WasBlamed)
            {
                seen.Unexplained = silence;
            }

            var isInService = ledger.Condition.HasPi(pi);
            if (isInService && seen.Unexplained is { } lasted
                && (IsTheLast(pi) || board?.PiPowerCycles > seen.PowerCycles))
            {
                seen.Unexplained = null;
                suspicions.Add(new Finding(
                    new Component(pi, Part.Pi),
                    $"it was silent for {lasted.TotalSeconds:0} s, and has restarted",
                    IsGlitch: true));
            }

            if (board is not null && (isInService || seen.Unexplained is null))
            {
                (seen.PowerCycles, seen.Unexplained) = (board.PiPowerCycles, null);
            }

            (seen.Boot, seen.HeardAt, seen.WasBlamed) = (link.Boot, link.HeardAt, !isInService && !IsPresumed(pi));
        }
    }

    private bool IsPresumed(int pi) => ledger.Condition.Failed.Contains(pi, Part.Pi)
        && robot.NameOf(new Component(pi, Part.Pi)) is var name
        && ledger.Incidents.FindLast(each => !each.Glitch && each.Component == name) is { Presumed: true };

    private bool IsTheLast(int pi) => chain.Segments.All(each => ledger.Condition.HasPi(each) == (each == pi));

    /// <param name="Unexplained">A silence that has ended in a restart, until the ATmega has been read.</param>
    private record struct Seen(uint Boot, Moment HeardAt, bool WasBlamed, uint PowerCycles, TimeSpan? Unexplained);
}
