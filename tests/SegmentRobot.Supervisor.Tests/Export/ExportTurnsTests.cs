using SegmentRobot.Supervisor.Export;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Tests.Export;

public sealed class ExportTurnsTests
{
    [Fact]
    public async Task Exports_stay_off_the_thread_pool_and_one_too_many_is_refused_but_a_backup_is_not()
    {
        var turns = new ExportTurns();
        using var go = new ManualResetEventSlim();
        var running = Enumerable.Range(0, ExportTurns.MostAtOnce)
            .Select(_ => turns.TakeAsync(() => go.Wait(Wait.Patience) && !Thread.CurrentThread.IsThreadPoolThread))
            .ToList();

        await Assert.ThrowsAsync<RefusalException>(() => turns.TakeAsync(() => true));
        Assert.True(await turns.TakeForBackupAsync(() => true));
        go.Set();

        Assert.All(await Task.WhenAll(running), Assert.True);
        Assert.True(await turns.TakeAsync(() => true));
    }
}
