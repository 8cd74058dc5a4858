using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Supervisor.Tests.Hosting;

public sealed class BacklogTests
{
    private static readonly TimeSpan TooLong = Backlog.Tolerated + TimeSpan.FromTicks(1);

    [Fact]
    public void A_report_that_has_waited_too_long_puts_the_supervisor_behind_for_a_while()
    {
        var backlog = new Backlog(callBack => callBack());

        Assert.False(IsBehind(backlog, TimeSpan.Zero, oldest: Backlog.Tolerated));
        Assert.True(IsBehind(backlog, TimeSpan.Zero, oldest: TooLong));
        Assert.True(IsBehind(backlog, Backlog.Aftermath / 2));
        Assert.False(IsBehind(backlog, Backlog.Aftermath));
    }

    [Fact]
    public void So_does_a_thread_pool_that_does_not_get_round_to_the_sockets()
    {
        Action? waiting = null;
        var backlog = new Backlog(callBack => waiting = callBack);

        Assert.False(IsBehind(backlog, TimeSpan.Zero));
        Assert.True(IsBehind(backlog, TooLong));
        waiting!();
        Assert.False(IsBehind(backlog, TooLong + Backlog.Aftermath));
    }

    private static bool IsBehind(Backlog backlog, TimeSpan now, TimeSpan oldest = default)
    {
        backlog.Look(now, oldest);
        return backlog.IsBehind;
    }
}
