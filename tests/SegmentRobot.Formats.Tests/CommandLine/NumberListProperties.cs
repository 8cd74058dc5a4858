using System.Globalization;
using SegmentRobot.Cli.Analyze.Output;

namespace SegmentRobot.Formats.Tests.CommandLine;

public sealed class NumberListProperties
{
    private static readonly Gen<double> Numbers = Gen.Frequency(
        (9, Gen.Double.Where(double.IsFinite)), (1, Gen.OneOf(double.MaxValue, double.MinValue, double.Epsilon)));

    [Fact]
    public void Any_numbers_read_back() => Numbers.Array[1, 6].Always(
        300, numbers => Assert.Equal(numbers, Parse(string.Join(',', numbers.Select(Written)))));

    [Fact]
    public void Any_range_has_its_count_and_runs_from_one_end_to_the_other() => Gen
        .Select(Numbers, Numbers, Gen.Int[2, 20], Gen.Bool)
        .Always(1000, each =>
        {
            var (from, to, count, wantsRatios) = each;
            var ending = wantsRatios && from > 0 && to > 0 ? ":log" : "";

            var numbers = Parse($"{Written(from)}..{Written(to)}:{count}{ending}");

            Assert.Equal((count, from, to), (numbers.Length, numbers[0], numbers[^1]));
            Assert.Equal(from < to ? numbers.Order() : numbers.OrderDescending(), numbers);
        });

    [Fact]
    public void Any_text_gives_allowed_numbers_or_is_refused() => Texts
        .Soup(6, "0", "1", "5", "0.5", "-", ".", "..", ",", ":", ":log", "e", "e308", "NaN")
        .AreReadOrRefused(2000, text => Assert.All(
            NumberList.Parse("--at", text, Allowed.Positive), n => Assert.True(n > 0 && double.IsFinite(n))));

    private static double[] Parse(string text) => NumberList.Parse("--at", text, Allowed.Any);

    private static string Written(double number) => number.ToString(CultureInfo.InvariantCulture);
}
