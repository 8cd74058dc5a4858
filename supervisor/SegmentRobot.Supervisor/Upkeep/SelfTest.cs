using SegmentRobot.Contracts.Robots;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Driving;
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
    RobotDefinition robot, Ledger ledger, Chain chain, Requests requests, CircuitTest circuit, Suspicions suspicions,
    Revisions revisions, Helm helm, SessionClock clock, Scheduler scheduler, Func<bool> mustYield)
{
    /// <summary>
    /// The relays switch dry, so even this makes a tenth of their mechanical life last 500 hours.
    /// </summary>
    private static readonly TimeSpan SparesPeriod = TimeSpan.FromSeconds(5);

    private readonly SpareTest _spares = new(robot, ledger, chain, requests, suspicions, scheduler);
    private readonly SecondOpinions _secondOpinions = new(robot, ledger, chain, requests, revisions, mustYield);
    private Moment _sparesTestedAt = clock.Now;
    private (bool IsOwed, OperatorLease? Under) _soak;

    /// <summary>
    /// The whole test has been asked for. It takes each bus and each board in turn, so the robot must stand.
    /// </summary>
    public bool IsFullTestDue { get; private set; }

    /// <summary>
    /// The whole test is kept short, and a soak of the spares follows it. That holds up no job, and ends with the job.
    /// </summary>
    public bool IsSoakDue => _soak.IsOwed && _soak.Under == helm.Current && !ledger.IsEmergencyStopped;

    public bool IsDue =>
        IsFullTestDue || IsSoakDue || (IsMoving && clock.SilenceSince(_sparesTestedAt) >= SparesPeriod);

    private bool IsMoving => helm.Motion is not null;

    private Condition Condition => ledger.Condition;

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
        var (startedAt, lease) = (clock.Now, helm.Current);
        var probes = isFull ? 1 : lease is null ? SpareTest.ProbesAtRest : SpareTest.ProbesOnTheMove;
        await _spares.RunAsync(probes, MustYield);
        _sparesTestedAt = startedAt;
        await _secondOpinions.RunAsync();
        if (isFull)
        {
            await new IdleCircuitTest(robot, ledger, chain, requests, circuit, suspicions).RunAsync();
            await new DirectPathTest(robot, ledger, chain, requests, suspicions, scheduler, mustYield).RunAsync();
            var releasedAt = clock.Now;
            await TestStandbyLinksAsync();
            await scheduler.Until(() => clock.SilenceSince(releasedAt) >= Chain.MultiplexerHold);
            IsFullTestDue = false;
        }

        _soak = (isFull, lease);

        // A soak takes its time, so it gives way to whatever a person has asked for meanwhile.
        bool MustYield() =>
            mustYield() || (!isFull && (IsFullTestDue || ledger.IsEmergencyStopped || helm.Current != lease));
    }

    private async Task TestStandbyLinksAsync()
    {
        // A chip that restarts just then spoils one test, but not two.
        var doubted = await TryStandbyLinksAsync(
            segment => Condition.Configuration.Segments[segment].Control != Control.Adopted);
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

    private List<Errand> Examinations(Func<int, bool> isWanted) =>
    [
        .. from segment in chain.Segments
           let guardian = Condition.StandbyOf(robot, segment)
           where guardian is not null && isWanted(segment)
           select Errand.Examine(segment, guardian.Value, thorough: true),
    ];
}
