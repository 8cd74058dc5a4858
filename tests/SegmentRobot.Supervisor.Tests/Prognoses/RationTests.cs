using SegmentRobot.Supervisor.Prognoses;

namespace SegmentRobot.Supervisor.Tests.Prognoses;

public sealed class RationTests
{
    private static readonly TimeSpan Answer = TimeSpan.FromMilliseconds(100);

    private readonly Ration _ration = new();

    [Fact]
    public void The_first_answers_never_wait_and_endless_ones_get_their_share()
    {
        List<bool> allowed = [];
        for (var now = TimeSpan.Zero; now < TimeSpan.FromMinutes(10); now += Answer)
        {
            allowed.Add(_ration.Allows(now));
            _ration.Spend(now, allowed[^1] ? now + Answer : now);
        }

        Assert.DoesNotContain(false, allowed.Take((int)(Ration.AtOnce / Answer)));
        Assert.Equal(Ration.Share, allowed.Skip(1000).Average(each => each ? 1 : 0), tolerance: 0.001);
    }

    [Fact]
    public void One_very_slow_answer_holds_the_next_up_for_seconds_only()
    {
        _ration.Spend(TimeSpan.Zero, TimeSpan.FromSeconds(60));

        Assert.False(_ration.Allows(TimeSpan.FromSeconds(61)));
        Assert.True(_ration.Allows(TimeSpan.FromSeconds(64)));
    }
}
