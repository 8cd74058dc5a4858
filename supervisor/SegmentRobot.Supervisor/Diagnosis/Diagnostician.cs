using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;
using Kind = SegmentRobot.Contracts.V1.Symptom.Types.Kind;

namespace SegmentRobot.Supervisor.Diagnosis;

/// <summary>Names the cause of a symptom, from measurements alone.</summary>
internal sealed class Diagnostician(
    RobotDefinition robot,
    Ledger ledger,
    Chain chain,
    CircuitTest circuit,
    BusTest bus,
    Glitches glitches,
    Scheduler scheduler)
{
    public const string Seized = "it draws full current and does not turn";

    /// <summary>Long enough for a report that was measured with the motors off.</summary>
    private static readonly TimeSpan SupplyRecovery = TimeSpan.FromMilliseconds(400);

    /// <summary>A symptom that is heard late is about the motor that its bridge last drove.</summary>
    private Configuration _driven = (ledger.Episode?.Before ?? ledger.Condition).Configuration;

    /// <summary>Call this whenever no reconfiguration is under way.</summary>
    public void NoteInEffect() => _driven = ledger.Condition.Configuration;

    /// <summary>
    /// Returns nothing if the symptom turns out to be no defect, or is about something out of use by now.
    /// </summary>
    public async Task<IReadOnlyList<Finding>> IdentifyAsync(int controller, Symptom symptom)
    {
        if (robot.FindSegment(symptom.Segment) is not { } segment || chain.MasterOf(segment) != controller)
        {
            return [];
        }

        var control = ledger.Condition.Configuration.Segments[segment].Control;
        var isOnItsPath = symptom.Direct == (control == Control.Direct);
        var cell = ledger.Condition.UsesPiCell(segment) ? Part.Tension1 : Part.Tension0;
        return symptom.Kind switch
        {
            Kind.Silent when symptom.Direct =>
                [new Finding(new Component(segment, Part.Direct), "its chips do not answer")],
            _ when !isOnItsPath => [],
            Kind.Silent => await bus.RunAsync(segment),
            Kind.Reset => [glitches.In(new Component(segment, Part.Mcu), "it restarted by itself")],

            // What is left needs the board. If the fault is still there once that is heard again, it will show again.
            _ when chain.Board(segment) is null => [],
            Kind.LowSupply => await SupplyAsync(segment),

            // A guardian that runs on the Pi's cell also has no reading while that Pi is silent. The vote can tell.
            Kind.TensionOutOfRange when cell == Part.Tension1 && controller != segment => [],
            Kind.TensionOutOfRange => segment == robot.FeederSegment
                ? [new Finding(new Component(segment, cell), "it gives no reading that can be true")]
                : [],
            _ => await CircuitAsync(new Bridge(segment, (int)symptom.Bridge), symptom.Kind),
        };
    }

    /// <summary>Bridges that drop out together on the direct path have lost what they share.</summary>
    public IEnumerable<Finding> Combine(IReadOnlyList<Finding> findings)
    {
        var rest = findings.Where(each => !IsOnDirectPath(each)).ToList();
        foreach (var group in findings.Where(IsOnDirectPath).GroupBy(each => each.Component.Segment))
        {
            var path = new Component(group.Key, Part.Direct);
            rest.AddRange(
                rest.Exists(each => each.Component == path) ? []
                : group.DistinctBy(each => each.Component).Count() == 1 ? group
                : [glitches.In(path, "several bridges on it dropped out at once")]);
        }

        return rest;
    }

    private bool IsOnDirectPath(Finding finding) => finding is { IsGlitch: true, Component.Part: <= Part.Bridge3 }
        && ledger.Condition.Configuration.Segments[finding.Component.Segment].Control == Control.Direct;

    private async Task<IReadOnlyList<Finding>> CircuitAsync(Bridge bridge, Kind kind)
    {
        foreach (var (motor, fedBy, inUse) in ledger.Condition.Configuration.Connections)
        {
            if (inUse && fedBy == bridge && _driven[motor].Bridge == bridge)
            {
                // The test load draws current and has no speed, just like a seized motor.
                if (kind == Kind.Stalled && chain.TryAssumeOnTestLoad(bridge))
                {
                    ledger.Record(
                        EventKind.Notice,
                        $"Frozen relays have left {robot.NameOf(bridge.Component)} on the test load, " +
                        $"and {robot.NameOf(motor.Component)} with no bridge.");
                    return [];
                }

                // A shorted bridge carries current whenever its motor turns. It can hold a slipping wheel still, which
                // satisfies the interlock, until that wheel grips just as the relay moves.
                if (kind == Kind.OverCurrent)
                {
                    await circuit.StandstillAsync();
                }

                var broken = await circuit.RunAsync(bridge, motor, soaks: glitches.HaveFollowed(motor, bridge));

                // A stuck switch says nothing of a motor or an encoder, but may have hidden a break in the circuit.
                // If it has stuck with the bridge on the test load, the motor is unproven, and may be worn.
                var isUnproven = kind == Kind.EncoderMismatch
                    && chain.RoutingOf(bridge.Segment)?.TestLoad == Routing.Types.Input.Bridge0 + bridge.Index;
                var isExplained = broken.Any(finding =>
                    finding.Component.Part != Part.Switch || isUnproven || kind is Kind.NoCurrent or Kind.OverCurrent);
                var found = isExplained ? broken : [.. broken, .. WithSoundCircuit(kind, bridge, motor)];
                if (found.Any(finding => finding.Component == motor.Component && !finding.IsGlitch))
                {
                    glitches.Reassign(bridge, motor);
                }

                return found;
            }
        }

        return [];
    }

    private IEnumerable<Finding> WithSoundCircuit(Kind kind, Bridge bridge, Motor motor) => kind switch
    {
        Kind.Stalled => [new Finding(motor.Component, Seized)],
        Kind.EncoderMismatch when motor.Encoder is { } encoder =>
            [new Finding(encoder, "it disagrees with the speed that its sound motor's voltage and current show")],
        Kind.NoCurrent => [glitches.InCircuit(bridge, motor, "its current dropped out")],
        Kind.OverCurrent => [glitches.InCircuit(bridge, motor, "over-current cut it")],
        _ => [],
    };

    private async Task<IReadOnlyList<Finding>> SupplyAsync(int segment)
    {
        await scheduler.Wait(SupplyRecovery);
        var volts = chain.Board(segment)?.SupplyVolts ?? throw new InterruptedException();
        var supply = new Component(segment, Part.Supply);
        return
        [
            volts < DriveLimits.LeastSupplyVolts
                ? new Finding(supply, $"it gives {volts:0.0} V, and the motors need {DriveLimits.LeastSupplyVolts} V")
                : glitches.In(supply, "its voltage dipped"),
        ];
    }
}
