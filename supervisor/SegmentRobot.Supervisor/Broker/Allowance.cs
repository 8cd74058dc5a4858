namespace SegmentRobot.Supervisor.Broker;

/// <summary>What one segment may still send. It outlasts a connection, so a new one does not refill it.</summary>
internal sealed class Allowance(BrokerLimits limits)
{
    private readonly Lock _gate = new();
    private double _packets = limits.PacketsPerSecond * limits.Burst.TotalSeconds;
    private double _bytes = limits.BytesPerSecond * limits.Burst.TotalSeconds;
    private TimeSpan _filledAt;

    /// <summary>Takes all that is asked for, or nothing.</summary>
    public bool Take(int packets, long bytes, TimeSpan now)
    {
        lock (_gate)
        {
            var (seconds, most) = (Math.Max(0, (now - _filledAt).TotalSeconds), limits.Burst.TotalSeconds);
            _packets = Math.Min(_packets + (seconds * limits.PacketsPerSecond), most * limits.PacketsPerSecond);
            _bytes = Math.Min(_bytes + (seconds * limits.BytesPerSecond), most * limits.BytesPerSecond);
            _filledAt = now > _filledAt ? now : _filledAt;
            if (packets > _packets || bytes > _bytes)
            {
                return false;
            }

            (_packets, _bytes) = (_packets - packets, _bytes - bytes);
            return true;
        }
    }
}
