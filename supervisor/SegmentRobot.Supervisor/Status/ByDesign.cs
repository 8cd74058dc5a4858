using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Status;

/// <summary>What was last worked out for some conditions, for all robots of one design. For any thread.</summary>
internal sealed class ByDesign<T>
    where T : class
{
    /// <summary>Each takes a few kilobytes.</summary>
    private const int MostKept = 512;

    private readonly Lock _gate = new();
    private readonly Dictionary<(string Design, Condition Condition), (T Value, long UsedAt)> _kept = [];
    private long _uses;

    public T? Find(RobotDefinition robot, Condition condition)
    {
        var key = (Designs.Of(robot), condition);
        lock (_gate)
        {
            return _kept.TryGetValue(key, out var found) ? (_kept[key] = (found.Value, ++_uses)).Value : null;
        }
    }

    public T Keep(RobotDefinition robot, Condition condition, T value)
    {
        lock (_gate)
        {
            _kept[(Designs.Of(robot), condition)] = (value, ++_uses);
            if (_kept.Count > MostKept)
            {
                _kept.Remove(_kept.MinBy(entry => entry.Value.UsedAt).Key);
            }

            return value;
        }
    }
}
