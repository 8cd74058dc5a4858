using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Sensing;

/// <summary>
/// The silence of the last Pi in service looks like an outage of the network, and is not blamed. If the Pi then comes
/// back from a restart, the silence was its own after all.
/// </summary>
internal sealed class LastPiWatch(Ledger ledger, Chain chain, Suspicions suspicions)
{
    private readonly (uint Boot, Moment At)[] _heard = new (uint, Moment)[chain.Links.Count];

    public void Look()
    {
        for (var pi = 0; pi < _heard.Length; pi++)
        {
            var (link, before) = (chain.Links[pi], _heard[pi]);
            var silence = link.HeardAt.Attentive - before.At.Attentive;
            if (before.Boot != 0 && link.Boot != before.Boot && silence >= Silences.BlamedAfter && IsTheLast(pi))
            {
                suspicions.Add(new Finding(
                    new Component(pi, Part.Pi),
                    $"it was silent for {silence.TotalSeconds:0} s, and has restarted",
                    IsGlitch: true));
            }

            _heard[pi] = (link.Boot, link.HeardAt);
        }
    }

    private bool IsTheLast(int pi) => chain.Segments.All(each => ledger.Condition.HasPi(each) == (each == pi));
}
