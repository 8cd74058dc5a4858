using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Diagnosis;
using SegmentRobot.Supervisor.Reconfiguration;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using Answer = SegmentRobot.Contracts.V1.Result.Types.Answer;

namespace SegmentRobot.Supervisor.Upkeep;

/// <summary>
/// Has guardians settle provisional diagnoses. They ask only on buses that have no master, so it is safe on the move.
/// </summary>
/// <param name="mustYield">Whether something more urgent has come up.</param>
internal sealed class SecondOpinions(
    RobotDefinition robot, Ledger ledger, Chain chain, Requests requests, Revisions revisions, Func<bool> mustYield)
{
    /// <summary>Each question over a dead port costs its guardian's loop a timeout.</summary>
    private const int MostTries = 3;

    private readonly Dictionary<uint, int> _triesByIncident = [];

    private Condition Condition => ledger.Condition;

    /// <exception cref="InterruptedException">It has had to yield, or a guardian has gone silent.</exception>
    public async Task RunAsync()
    {
        await AskAfterSilentChipsAsync();
        await AskAfterSilentPisAsync();
    }

    /// <summary>An ATmega may have been blamed for its link while its guardian could not be asked.</summary>
    private async Task AskAfterSilentChipsAsync()
    {
        List<Errand> errands =
        [
            .. from segment in chain.Segments
               where revisions.GuessAt(segment, Part.Mcu) is not null
               where Condition.HasPi(segment) && !Condition.Failed.Contains(segment, Part.Link)
               let guardian = Condition.StandbyOf(robot, segment)
               where guardian is not null
               select Errand.Examine(segment, guardian.Value, thorough: true),
        ];
        foreach (var (errand, result) in errands.Zip(await requests.RunAsync(errands, mustYield)))
        {
            var mcu = new Component(errand.Segment, Part.Mcu);
            revisions.Correct(mcu, result.Answer is Answer.Application or Answer.Bootloader
                ? new Finding(mcu with { Part = Part.Link }, "the ATmega answers its guardian")
                : new Finding(mcu, "it answers neither its Pi nor its guardian"));
        }
    }

    /// <summary>A Pi may have been blamed for its uplink. A port that has failed may still carry one answer.</summary>
    private async Task AskAfterSilentPisAsync()
    {
        var asked = (
            from segment in chain.Segments
            let guess = revisions.GuessAt(segment, Part.Pi)
            where guess is not null && _triesByIncident.GetValueOrDefault(guess.Id) < MostTries
            let guardian = robot.Segments[segment].Guardian
            where guardian is not null && Condition.HasPi(guardian.Value) && chain.MasterOf(segment) is null
            select (guess.Id, Errand: Errand.ReadHeartbeat(segment, guardian.Value))).ToList();
        var results = await requests.RunAsync(asked.ConvertAll(each => each.Errand), mustYield);
        foreach (var ((incident, (segment, _)), result) in asked.Zip(results))
        {
            _triesByIncident[incident] = _triesByIncident.GetValueOrDefault(incident) + 1;
            if (result.HasPiHeartbeat && !chain.Links[segment].IsFresh
                && revisions.GuessAt(segment, Part.Pi)?.Id == incident)
            {
                revisions.Correct(new Component(segment, Part.Pi), Silences.Blame(segment, result.PiHeartbeat));
            }
        }
    }
}
