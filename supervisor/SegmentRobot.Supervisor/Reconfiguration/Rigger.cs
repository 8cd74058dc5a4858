using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Degradation.Planning;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;

namespace SegmentRobot.Supervisor.Reconfiguration;

/// <summary>
/// Why a configuration could not be put into effect: parts found broken, or choices that just do not work.
/// </summary>
internal sealed record Setback(IReadOnlyList<Finding> Findings, IReadOnlyList<Choice> Unexplained);

/// <summary>
/// Moves the relays to the ledger's configuration, and probes every motor that it uses. That costs no more time than
/// probing the new ones, and finds a second fault before the robot moves again.
/// </summary>
internal sealed class Rigger(Ledger ledger, Chain chain, Requests requests, CircuitTest circuit, ShortTest shorts)
{
    private Condition? _checked;
    private Routing?[] _checkedRelays = [];
    private bool _wasMisrouted;

    /// <summary>
    /// Whether any motor's relays read back other than the configuration needs, as they may after a restart.
    /// </summary>
    public bool IsMisrouted
    {
        get
        {
            // This is asked at every step, and the answer changes only with the condition or the relays.
            var isUnchanged = ReferenceEquals(_checked, ledger.Condition);
            for (var segment = 0; isUnchanged && segment < _checkedRelays.Length; segment++)
            {
                isUnchanged = Equals(_checkedRelays[segment], chain.RoutingOf(segment));
            }

            if (!isUnchanged)
            {
                (_checked, _checkedRelays) = (ledger.Condition, [.. chain.Segments.Select(chain.RoutingOf)]);
                _wasMisrouted = !Routings.AsRouted(Target, [.. chain.Segments.Select(Present)]).Equals(Target);
            }

            return _wasMisrouted;
        }
    }

    private Configuration Target => ledger.Condition.Configuration;

    /// <summary>Returns null once the configuration is in effect.</summary>
    public async Task<Setback?> ApplyAsync()
    {
        var moving = chain.Segments.Where(MustMove).ToList();
        var inUse = Target.Connections.Where(each => each.InUse).Select(each => (each.Motor, each.Bridge)).ToList();
        var present = Routings.AsRouted(Target, [.. chain.Segments.Select(Present)]);
        var given = inUse.Where(each => present[each.Motor].Bridge != each.Bridge).Select(each => each.Bridge);
        if (given.Any())
        {
            // A bridge may short even after its probe, and then only a motor that stands is harmless.
            await circuit.StandstillIfFastAsync();
        }

        if (await shorts.RunAsync(given) is [_, ..] shorted)
        {
            return new Setback(shorted, []);
        }

        if (!moving.Exists(segment => Routings.DisturbsLoan(Present(segment), Routings.Of(Target, segment))))
        {
            return await RouteAndProbeAsync(moving, inUse);
        }

        // An ATmega cannot see the current that a neighbour's bridge sends through its relays. So all come to rest
        // first, and a loan is probed only once both of its switches have moved.
        await requests.RunAsync(
            [.. chain.Segments.Where(segment => chain.MasterOf(segment) is not null)
                .Select(segment => Errand.Probe(segment, null))]);
        return await RouteAndProbeAsync(moving, []) ?? await RouteAndProbeAsync([], inUse);
    }

    private Routing Present(int segment) => chain.RoutingOf(segment) ?? Routings.Of(Target, segment);

    private bool MustMove(int segment) =>
        !ledger.Condition.IsFrozen(segment) && !Present(segment).Equals(Routings.Of(Target, segment));

    private async Task<Setback?> RouteAndProbeAsync(List<int> moving, List<(Motor Motor, Bridge Bridge)> connections)
    {
        var probes = connections.ToLookup(each => each.Bridge.Segment, each => each.Bridge.Index);
        List<Errand> errands =
        [
            .. moving.Union(probes.Select(group => group.Key)).Select(segment =>
                Errand.Probe(segment, moving.Contains(segment) ? Routings.Of(Target, segment) : null, probes[segment])),
        ];
        var results = errands.Zip(await requests.RunAsync(errands))
            .ToDictionary(pair => pair.First.Segment, pair => pair.Second);

        List<Finding> findings = [.. moving.Where(MustMove).Select(CircuitTest.Stuck)];
        if (findings.Count > 0)
        {
            return new Setback(findings, []);
        }

        var doubtful = connections.FindAll(
            each => results[each.Bridge.Segment].ReadingOf(each.Bridge.Index) != Reading.Sound);
        List<Choice> unexplained = [];
        foreach (var (motor, bridge) in doubtful)
        {
            var found = await circuit.RunAsync(bridge, motor);
            findings.AddRange(found);

            // A connection that has worked before is simply probed again.
            if (found.Count == 0 && ledger.Episode!.Before.Configuration[motor] != Target[motor])
            {
                unexplained.Add(new Choice.Connection(motor, bridge));
            }
        }

        return doubtful.Count == 0 ? null : new Setback(findings, unexplained);
    }
}
