using Google.Protobuf.WellKnownTypes;
using SegmentRobot.Cli.Exporting;

namespace SegmentRobot.Cli.Tests.Exporting;

public sealed class TimeOptionTests
{
    private static readonly DateTimeOffset Now = new(2026, 5, 31, 12, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData("90s", -90)]
    [InlineData("1.5h", -5400)]
    [InlineData("7D", -604_800)]
    [InlineData("2026-05-31T12:01Z", 60)]
    [InlineData(" 2026-05-31 14:00:02.5+02:00 ", 2.5)]
    public void A_time_or_an_age_is_read(string text, double secondsFromNow) =>
        Assert.Equal(Now.AddSeconds(secondsFromNow), TimeOption.Read(text, isEnd: false, Now));

    [Fact]
    public void A_day_is_local_and_as_an_end_it_is_included()
    {
        Assert.Equal(new DateTime(2026, 5, 31), TimeOption.Read("2026-05-31", isEnd: false, Now)?.LocalDateTime);
        Assert.Equal(new DateTime(2026, 6, 1), TimeOption.Read("2026-05-31", isEnd: true, Now)?.LocalDateTime);
    }

    [Theory]
    [InlineData("")]
    [InlineData("5")]
    [InlineData("1,5h")]
    [InlineData("-2h")]
    [InlineData("NaNs")]
    [InlineData("99999999999d")]
    [InlineData("31.05.2026")]
    [InlineData("2026-02-30")]
    [InlineData("9999-12-31")]
    public void Anything_else_is_no_time(string text) => Assert.Null(TimeOption.Read(text, isEnd: true, Now));

    [Fact]
    public void No_mangled_time_makes_it_throw_or_is_read_as_one_that_cannot_be_sent()
    {
        const string Letters = "0123456789-+:.TZ smhd";
        string[] samples = ["2026-05-31", "0001-01-01T00:00:00.1+14:00", "9999-12-31T23:59-14:00", "36500d"];
        var dice = new Random(1);
        var read = 0;
        for (var round = 0; round < 5000; round++)
        {
            var letters = samples[round % samples.Length].ToCharArray();
            letters[dice.Next(letters.Length)] = Letters[dice.Next(Letters.Length)];
            var time = TimeOption.Read(new string(letters), isEnd: dice.Next(2) == 0, Now);
            read += time?.ToTimestamp() is null ? 0 : 1;
        }

        Assert.InRange(read, 100, 4900);
    }
}
