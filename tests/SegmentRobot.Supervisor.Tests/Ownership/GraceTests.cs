using SegmentRobot.Supervisor.Ownership;

namespace SegmentRobot.Supervisor.Tests.Ownership;

public sealed class GraceTests
{
    private static readonly Guid North = Guid.NewGuid();
    private static readonly Seat RunOut = new("ant", North, true, 1, [North]);

    private readonly HandClock _clock = new();

    [Fact]
    public void A_lease_that_ran_out_while_the_database_was_away_holds_a_moment_longer()
    {
        var grace = new Grace(_clock);
        grace.NoteAnswer();

        var owners = new[] { Grace.Absence, Grace.Length / 2, Grace.Length / 2 }.Select(gap =>
        {
            _clock.Advance(gap);
            grace.NoteAnswer();
            return grace.OwnerOf(RunOut);
        });

        Assert.Equal([North, North, null], owners.ToList());
    }

    [Fact]
    public void Neither_a_start_nor_a_slow_round_puts_a_takeover_off()
    {
        var grace = new Grace(_clock);
        grace.NoteAnswer();
        Assert.Null(grace.OwnerOf(RunOut));

        _clock.Advance(2 * Grace.Absence);
        grace.NoteWork();
        grace.NoteAnswer();

        Assert.Null(grace.OwnerOf(RunOut));
    }
}
