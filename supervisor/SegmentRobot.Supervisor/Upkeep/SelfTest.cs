using SegmentRobot.Contracts.Robots;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Reconfiguration;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;
using Answer = SegmentRobot.Contracts.V1.Result.Types.Answer;
using Echo = SegmentRobot.Contracts.V1.Result.Types.Echo;

namespace SegmentRobot.Supervisor.Upkeep;

/// <summary>
/// Tries the spares and the fallbacks, so that their failures do not stay hidden until they are needed. It gives way
/// at once to a recovery, and starts again afterwards.
/// </summary>
/// <param name="mustYield">Whether a recovery or a firmware update is waiting.</param>
internal sealed class SelfTest(
    RobotDefinition robot, Ledger ledger, Chain chain, Requests requests, Suspicions suspicions, Revisions revisions,
    SessionClock clock, Scheduler scheduler, Func<bool> mustYield)
{
    /// <summary>
    /// The relays switch dry, so even this makes a tenth of their mechanical life last a thousand hours.
    /// </summary>
    private static readonly TimeSpan SparesPeriod = TimeSpan.FromSeconds(10);

    /// <summary>After a test of the direct path, the ATmega gets its bridges back when a timer runs out.</summary>
    private static readonly TimeSpan MultiplexerHold = TimeSpan.FromMilliseconds(150);

    private Moment _sparesTestedAt = clock.Now;

    /// <summary>
    /// The whole test has been asked for. It takes each bus and each board in turn, so the robot must stand.
    /// </summary>
    public bool IsFullTestDue { get; private set; }

    private Condition Condition => ledger.Condition;

    public bool IsDue(bool isMoving) =>
        IsFullTestDue || (isMoving && clock.SilenceSince(_sparesTestedAt) >= SparesPeriod);

    /// <summary>An episode with no findings probes every motor in use, so that comes first.</summary>
    public void RequestFullTest()
    {
        IsFullTestDue = true;
        ledger.Episode ??= new Episode(Condition, AfterRepair: false);
    }

    /// <exception cref="InterruptedException">A recovery is needed, or a segment has gone silent.</exception>
    public async Task RunAsync()
    {
        var isFull = IsFullTestDue;
        var startedAt = clock.Now;
        await new SpareTest(robot, ledger, chain, requests, suspicions, MustYield).RunAsync(soaks: !isFull);
        _sparesTestedAt = startedAt;
        await AskAgainAfterSilentChipsAsync();
        if (isFull)
        {
            await TestDirectPathsAsync();
            var releasedAt = clock.Now;
            await TestStandbyLinksAsync();
            await scheduler.Until(() => clock.SilenceSince(releasedAt) >= MultiplexerHold);
            IsFullTestDue = false;
        }

        // A soak takes its time, so it gives way to whatever a person has asked for meanwhile.
        bool MustYield() => mustYield() || (!isFull && (IsFullTestDue || ledger.IsEmergencyStopped));
    }

    private async Task TestDirectPathsAsync()
    {
        // These bridges and their motors have just been proven through the ATmega.
        var errands = Condition.Configuration.Connections
            .Where(each => each.InUse
                && Condition.Configuration.Segments[each.Bridge.Segment].Control != Control.Direct)
            .Select(each => each.Bridge)
            .Where(bridge => Condition.HasPi(bridge.Segment) && !Condition.Failed.Contains(bridge.Segment, Part.Direct))
            .GroupBy(bridge => bridge.Segment, bridge => bridge.Index)
            .Select(bridges => Errand.Probe(bridges.Key, null, bridges) with { Via = bridges.Key, IsDirect = true })
            .ToList();

        // A supply that fails just then spoils one test, and shows in the next.
        foreach (var errand in await FindDeadAsync(await FindDeadAsync(errands)))
        {
            suspicions.Add(new Finding(
                new Component(errand.Segment, Part.Direct), "no current flows when it drives sound bridges"));
        }
    }

    private async Task<List<Errand>> FindDeadAsync(List<Errand> errands) =>
    [
        .. from pair in errands.Zip(await requests.RunAsync(errands, mustYield))
           where pair.First.Request.Probes.All(
               bridge => pair.Second.ReadingOf((int)bridge) is Reading.Open or Reading.NotRouted)
           select pair.First,
    ];

    private async Task TestStandbyLinksAsync()
    {
        // A chip that restarts just then spoils one test, but not two.
        var doubted = await TryStandbyLinksAsync(
            segment => Condition.Configuration.Segments[segment].Control is Control.Own or Control.Direct);
        foreach (var finding in await TryStandbyLinksAsync(
            segment => doubted.Exists(each => each.Component.Segment == segment)))
        {
            suspicions.Add(finding);
        }
    }

    private async Task<List<Finding>> TryStandbyLinksAsync(Func<int, bool> isWanted)
    {
        var errands = Examinations(isWanted);
        var results = await requests.RunAsync(errands, mustYield);

        // For silence, a port is blamed only if the chip then answers its own Pi again.
        var anyUnanswered = results.Any(result => result.Answer != Answer.Application);
        await scheduler.Wait(anyUnanswered ? ControllerLink.StaleAfter : TimeSpan.Zero);
        await scheduler.Until(() => chain.FirstUnheard is null || mustYield(), TimeSpan.FromSeconds(1));
        return
        [
            .. from pair in errands.Zip(results)
               let port = new Component(pair.First.Segment, Part.StandbyLink)
               let isUnanswered = pair.Second.Answer == Answer.Nothing && chain.Board(port.Segment)?.Routing is not null
               where isUnanswered || pair.Second.Echo == Echo.Spoilt
               select isUnanswered
                   ? new Finding(port, "the ATmega answers its own Pi and not its guardian")
                   : BusTest.Deaf(port),
        ];
    }

    /// <summary>An ATmega may have been blamed for its link while its guardian could not be asked.</summary>
    private async Task AskAgainAfterSilentChipsAsync()
    {
        var errands = Examinations(segment => Condition.Failed.Contains(segment, Part.Mcu) && Condition.HasPi(segment)
            && !Condition.Failed.Contains(segment, Part.Link)
            && revisions.IncidentOf(new Component(segment, Part.Mcu)) is { Provisional: true });
        foreach (var (errand, result) in errands.Zip(await requests.RunAsync(errands, mustYield)))
        {
            var mcu = new Component(errand.Segment, Part.Mcu);
            revisions.Correct(mcu, result.Answer is Answer.Application or Answer.Bootloader
                ? new Finding(mcu with { Part = Part.Link }, "the ATmega answers its guardian")
                : new Finding(mcu, "it answers neither its Pi nor its guardian"));
        }
    }

    private List<Errand> Examinations(Func<int, bool> isWanted) =>
    [
        .. from segment in chain.Segments
           let guardian = Condition.StandbyOf(robot, segment)
           where guardian is not null && isWanted(segment)
           select Errand.Examine(segment, guardian.Value, thorough: true),
    ];
}
