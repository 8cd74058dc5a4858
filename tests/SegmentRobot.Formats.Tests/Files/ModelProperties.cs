using System.Globalization;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Reliability.Blocks;
using SegmentRobot.Reliability.Growth.Csv;
using SegmentRobot.Reliability.Markov.Files;
using SegmentRobot.Reliability.Markov.Generation;

namespace SegmentRobot.Formats.Tests.Files;

/// <summary>The analyses' own tests damage these files letter by letter. These give them wrong values.</summary>
public sealed class ModelProperties
{
    [Fact]
    public void A_model_with_any_value_changed_gives_its_states_or_is_refused() => Mutation
        .Of(Shipped.Documents(Shipped.Models))
        .AreReadOrRefused(
            400, each => StateSpace.Generate(ModelFile.Parse($"{each.Result}", "m.yaml"), mostStates: 200));

    [Fact]
    public void A_diagram_with_any_value_changed_gives_a_probability_or_is_refused() => Mutation
        .Of(Shipped.Documents(Shipped.Diagrams))
        .AreReadOrRefused(600, each => Assert.InRange(BlockFile.Parse($"{each.Result}", "b.yaml").At(1e4).Works, 0, 1));

    [Fact]
    public void Any_number_as_a_spreadsheet_shows_it_reads_back() => Gen
        .Select(Gen.Long[-999_999_999_999, 999_999_999_999], Gen.OneOf("", "'", " ", "\u202F", null), Gen.Bool)
        .Always(500, each =>
        {
            var (hundredths, grouping, hasComma) = each;
            var format = new NumberFormatInfo
            {
                NumberDecimalSeparator = hasComma ? "," : ".",
                NumberGroupSeparator = grouping ?? (hasComma ? "." : ","),
            };
            var cell = (hundredths / 100m).ToString("N2", format);
            Assert.Equal(hundredths / 100.0, CsvNumber.Read(cell, hasComma ? DecimalMark.Comma : DecimalMark.Point));
        });

    [Fact]
    public void Any_table_gives_finite_failure_times_or_is_refused() => Gen
        .Select(
            Texts.Spliced(
                ["n;hours\n1;7,5\n2;3\n3;9\n4;2\n", "cumulative\n1\n4\n9\n16\n", "\"a\"\t\"b\"\nx\t5\ny\t2\nz\t8\n"],
                "\n", ";", ",", "\t", "\"", "0", "-", "e999", "e-999", "sep=", "total", "1:30", "#"),
            Gen.OneOf(null, null, "hours", "2", "0", ""),
            Gen.Enum<TimesAs>().Nullable(),
            Gen.OneOf(';', ',', '\t').Nullable(0.8))
        .AreReadOrRefused(1500, each =>
        {
            var (text, column, times, separator) = each;
            var read = FailureCsv.Parse(TextFile.Normalise(text, "t.csv"), "t.csv", new(column, times, separator));
            Assert.All(read.Intervals, time => Assert.InRange(time, 0, 1e18));
        });
}
