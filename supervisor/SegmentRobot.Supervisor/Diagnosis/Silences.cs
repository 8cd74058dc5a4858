using SegmentRobot.Contracts.Robots;
using SegmentRobot.Degradation.Classes;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Diagnosis;

/// <summary>
/// Judges Pis that have gone silent. One that can be worked around at no cost is presumed dead early, since that can be
/// undone. It is blamed only once its silence has outlasted any stall or restart of its controller.
/// </summary>
/// <param name="isWanted">Whether someone is waiting to move the robot.</param>
internal sealed class Silences(
    RobotDefinition robot, Ledger ledger, Chain chain, Contact contact, SessionClock clock, Func<bool> isWanted)
{
    public static readonly TimeSpan BlamedAfter = TimeSpan.FromSeconds(3);

    /// <summary>Its lease has run out by then, so a Pi that still lives has left the bus.</summary>
    private static readonly TimeSpan PresumedAfter = TimeSpan.FromMilliseconds(400);

    /// <summary>By then, a dead Pi's last beat has left the ATmega's memory and its guardian's reports.</summary>
    private static readonly TimeSpan LastBeatFadesAfter = TimeSpan.FromMilliseconds(700);

    /// <summary>For each Pi, the last message after which its heartbeat was seen to go on.</summary>
    private readonly Moment?[] _beatAfter = new Moment?[robot.Segments.Length];

    public bool HasVerdict
    {
        get
        {
            for (var pi = 0; pi < chain.Links.Count; pi++)
            {
                if (IsSilent(pi))
                {
                    return Verdicts().Count > 0;
                }
            }

            return false;
        }
    }

    public List<Finding> Verdicts()
    {
        var silent = chain.Segments.Where(IsSilent).ToList();
        var (failed, configuration) = ledger.Condition;
        var isFree = silent.Count > 0
            && Defects.Assess(robot, failed, configuration, ComponentSet.Of(silent.Select(PiOf))).Procedure
                is Procedure.None or Procedure.D;
        return
        [
            .. from pi in silent
               let isBlamed = contact.SilenceOf(pi) >= BlamedAfter
               where isBlamed || isFree
               let finding = isFree ? new Finding(PiOf(pi), "it is silent") { IsPresumed = true } : Blame(pi)
               select finding with { FirstSeconds = clock.ServiceSeconds - contact.SilenceOf(pi).TotalSeconds },
        ];
    }

    /// <summary>Call this often: a silent Pi that runs may be stalled just when it is judged.</summary>
    public void Listen(int pi)
    {
        if (contact.SilenceOf(pi) >= LastBeatFadesAfter && Heartbeat(pi) == true)
        {
            _beatAfter[pi] = chain.Links[pi].HeardAt;
        }
    }

    public Finding Blame(int pi) => Blame(pi, _beatAfter[pi] == chain.Links[pi].HeardAt ? true : Heartbeat(pi));

    /// <param name="beats">Whether the ATmega sees its heartbeat. Null if nobody could ask.</param>
    public static Finding Blame(int pi, bool? beats) => beats switch
    {
        true => new Finding(new Component(pi, Part.Uplink), "its Pi is silent, though the ATmega sees its heartbeat"),
        false => new Finding(PiOf(pi), "it is silent, and its ATmega sees no heartbeat"),
        null => new Finding(PiOf(pi), "it is silent, and no guardian can tell whether it or its uplink is dead")
        {
            IsProvisional = true,
        },
    };

    /// <summary>The ATmega sees its Pi's heartbeat on a pin, and the guardian can read that.</summary>
    private bool? Heartbeat(int pi) => chain.MasterOf(pi) == pi ? null : chain.Board(pi)?.PiHeartbeat;

    private static Component PiOf(int segment) => new(segment, Part.Pi);

    // Pis boot at their own pace, so one that has never been heard is waited for until someone wants to move.
    private bool IsSilent(int pi) =>
        contact.SilenceOf(pi) >= PresumedAfter
        && ledger.Condition.HasPi(pi)
        && (chain.Links[pi].Boot != 0 || isWanted());
}
