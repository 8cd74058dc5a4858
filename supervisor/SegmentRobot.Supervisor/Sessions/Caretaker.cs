using SegmentRobot.Supervisor.Reconfiguration;
using SegmentRobot.Supervisor.Segments;
using SegmentRobot.Supervisor.Upkeep;

namespace SegmentRobot.Supervisor.Sessions;

/// <summary>Runs the procedures that send requests to the robot, one at a time and the most urgent first.</summary>
internal sealed class Caretaker(
    Recovery recovery, FirmwareRollout rollout, RollCall rollCall, SelfTest selfTest, Chain chain, Scheduler scheduler)
{
    /// <summary>What the robot has to stand still for, if anything.</summary>
    public string? Business =>
        rollout.IsDue ? "flashing firmware"
        : selfTest.IsFullTestDue ? "testing itself"
        : recovery.IsNeeded ? "reconfiguring"
        : null;

    public async Task RunAsync()
    {
        while (true)
        {
            await scheduler.Until(() => Next() is not null);
            try
            {
                await Next()!();
            }
            catch (InterruptedException)
            {
                // What it had to do is still to be done. Nothing has changed before the next input.
                await scheduler.Wait(TimeSpan.FromTicks(1));
            }
        }
    }

    private Func<Task>? Next() =>
        recovery.CanRun ? recovery.RunAsync
        : recovery.IsNeeded ? null
        : rollout.IsDue ? rollout.RunAsync
        : chain.FirstUnheard is not null ? null
        : rollCall.IsDue ? rollCall.RunAsync
        : selfTest.IsDue ? selfTest.RunAsync
        : null;
}
