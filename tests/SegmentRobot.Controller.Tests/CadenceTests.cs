namespace SegmentRobot.Controller.Tests;

public sealed class CadenceTests
{
    private readonly Cadence _cadence = new();

    [Fact]
    public void A_tick_that_begins_late_does_not_move_those_after_it()
    {
        Tick(began: 3, ended: 11);

        Assert.Equal(Ms(20), _cadence.Due);
    }

    [Fact]
    public void Ticks_that_a_stall_has_cost_are_not_made_up_and_count_as_one_overrun()
    {
        Tick(began: 500, ended: 508);
        Assert.Equal(Ms(520), _cadence.Due);
        Tick(began: 520, ended: 528);

        Assert.Equal(new Punctuality(Ms(500), Overruns: 1), _cadence.TakePunctuality());
    }

    [Fact]
    public void Jitter_is_the_worst_lateness_since_it_was_last_taken()
    {
        Tick(began: 4, ended: 12);
        Tick(began: 21, ended: 29);
        Assert.Equal(new Punctuality(Ms(4), 0), _cadence.TakePunctuality());

        Tick(began: 42, ended: 50);
        Assert.Equal(new Punctuality(Ms(2), 0), _cadence.TakePunctuality());
    }

    [Theory]
    [InlineData(2, 10)]
    [InlineData(13, 13)]
    [InlineData(25, 20)]
    public void News_brings_a_tick_forward_but_never_within_10_ms_of_the_last(int arrives, int due)
    {
        Tick(began: 0, ended: 1);

        _cadence.Hasten(Ms(arrives));

        Assert.Equal(Ms(due), _cadence.Due);
    }

    private static TimeSpan Ms(int milliseconds) => TimeSpan.FromMilliseconds(milliseconds);

    private void Tick(int began, int ended)
    {
        _cadence.BeginTick(Ms(began));
        _cadence.EndTick(ControlLoop.Period, Ms(ended));
    }
}
