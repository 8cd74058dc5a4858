using SegmentRobot.Contracts.Robots;
using SegmentRobot.Reliability.Prognosis;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.Prognoses;

/// <summary>The prognosis for one condition. It serves any job, so a job's progress needs no new one.</summary>
internal sealed record Answer(Prospect AfterShift, Course OverDistance, SinglePoints SinglePoints);

/// <summary>Works out prognoses and keeps the last few, for all robots that are built alike.</summary>
internal sealed class Answers(Handling handling)
{
    /// <summary>A fraction of a second for any robot. One of more than a few segments gets wider bounds.</summary>
    private const int Effort = Question.FullEffort / 10;

    private readonly ByDesign<Answer> _kept = new();

    /// <summary>The answer, if it need not be worked out.</summary>
    public Answer? Find(RobotDefinition robot, Condition condition) => _kept.Find(robot, condition);

    public Answer For(RobotDefinition robot, Condition condition, CancellationToken stopping)
    {
        if (Find(robot, condition) is { } known)
        {
            return known;
        }

        var state = new RobotState(condition.Failed, condition.Configuration);
        var longestJobHours = robot.Cable.LengthMetres / DriveLimits.SlowestMetresPerSecond / TimeSpan.SecondsPerHour;
        var question = new Question(robot, state, Question.ShiftHours, longestJobHours);
        var chances = Chances.Of(question with { Handling = handling, Effort = Effort }, stopping);
        return _kept.Keep(robot, condition, new(chances.AtEnd, chances.OverDistance, SinglePoints.Of(robot, state)));
    }
}
