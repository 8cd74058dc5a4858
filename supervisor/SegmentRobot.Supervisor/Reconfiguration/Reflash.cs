using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Reconfiguration;

/// <summary>Has damaged firmware overwritten with the known-good image that its master carries.</summary>
internal sealed class Reflash(
    RobotDefinition robot, Ledger ledger, Chain chain, Requests requests, BusTest bus, SessionClock clock)
{
    /// <summary>A whole image takes a few seconds, and a flasher that gets nowhere gives up by itself.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private const int Tries = 3;

    private readonly HashSet<int> _done = [];
    private readonly Dictionary<string, double> _endedAt = [];

    public bool IsDue =>
        ledger.Episode is not null && Due().Any(segment => chain.Links[chain.MasterOf(segment)!.Value].IsFresh);

    /// <summary>
    /// A chip that waits for its turn is silent, and its master says so again. That is old news afterwards.
    /// </summary>
    public bool HasCured(OpenSymptom open) =>
        open.Symptom.Kind == Symptom.Types.Kind.Silent && !open.Symptom.Direct
        && open.Symptom.FirstSeconds + open.ToServiceSeconds < _endedAt.GetValueOrDefault(open.Symptom.Segment);

    /// <summary>A reflash that was interrupted may have worked. The chip's silence before that was no glitch.</summary>
    public bool Explains(Finding finding) =>
        finding is { IsGlitch: true, Component.Part: Part.Link or Part.StandbyLink }
        && Due().Contains(finding.Component.Segment);

    /// <summary>Returns null once every ATmega that the configuration relies on runs a verified image.</summary>
    public async Task<Setback?> RunAsync()
    {
        foreach (var segment in Due().ToList())
        {
            var result = new Result();
            for (var attempt = 0; attempt < Tries && !result.Flashed; attempt++)
            {
                var request = new Request { Flash = new() { Write = true } };
                result = await requests.RunAsync(
                    new Errand(segment, request) { Via = chain.MasterOf(segment), Patience = Patience });
            }

            if (!result.Flashed)
            {
                // The port may have died meanwhile, or be noisy, and then the chip is not to blame.
                var port = await bus.TestPortAsync(segment);
                var chip = new Finding(new Component(segment, Part.Mcu), $"it could not be reflashed in {Tries} tries");
                return new Setback([port ?? chip], []);
            }

            _done.Add(segment);
            _endedAt[robot.Segments[segment].Name] = clock.ServiceSeconds;
            ledger.Record(
                EventKind.Flash,
                $"{robot.Segments[segment].Name} is reflashed with the known-good image. {result.Detail}");
        }

        return null;
    }

    /// <summary>
    /// Until the episode ends, the firmware stays among its failures, so that its incident is judged with them.
    /// </summary>
    public void CountAsRepairs()
    {
        foreach (var firmware in _done.Select(segment => new Component(segment, Part.Firmware)))
        {
            ledger.Condition = ledger.Condition.Without(firmware);
            ledger.SelfRepairs[robot.NameOf(firmware)] =
                ledger.SelfRepairs.GetValueOrDefault(robot.NameOf(firmware)) + 1;
        }

        _done.Clear();
    }

    /// <summary>The image has been found damaged again before its episode ended.</summary>
    public void Redo(IEnumerable<Finding> findings)
    {
        foreach (var (component, _, _) in findings.Where(
            each => each.Component.Part == Part.Firmware && _done.Remove(each.Component.Segment)))
        {
            ledger.SelfRepairs[robot.NameOf(component)] =
                ledger.SelfRepairs.GetValueOrDefault(robot.NameOf(component)) + 1;
        }
    }

    private IEnumerable<int> Due() => chain.Segments.Where(segment =>
        ledger.Condition.Failed.Contains(segment, Part.Firmware)
        && ledger.Condition.Configuration.Segments[segment].Control is Control.Own or Control.Adopted
        && !_done.Contains(segment));
}
