using System.Globalization;
using SegmentRobot.Contracts.Files;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using Library = YamlDotNet.RepresentationModel;

namespace SegmentRobot.Formats.Tests.Files;

public sealed class YamlProperties
{
    private static readonly Gen<Library.YamlNode> Scalars = Gen.Select(
        Texts.Prose.Select(text => $"x{text}"),
        Gen.OneOf(ScalarStyle.Any, ScalarStyle.SingleQuoted, ScalarStyle.DoubleQuoted, ScalarStyle.Literal),
        Library.YamlNode (text, style) => new Library.YamlScalarNode(text) { Style = style });

    // YamlDotNet reads on past the colon of a bare key that has a star in it. No key of our formats has one.
    private static readonly Gen<string> Keys = Texts.Prose.Select(key => key.Replace("*", ""));

    [Fact]
    public void Any_tree_that_another_program_writes_reads_back_with_its_aliases() => Trees(3)
        .Select(tree => new Library.YamlSequenceNode(tree, tree))
        .Select(root => (Text: Written(root), Root: root))
        .Always(400, each =>
        {
            var read = YamlFile.Parse(each.Text, "file.yaml");

            AssertSame(each.Root, read);
            read.Problems.ThrowIfAny();
        });

    [Fact]
    public void A_value_in_braces_may_have_an_anchor() =>
        Assert.Equal("1", ValueOf("{a: &x 1, b: *x}").Mapping("a", "b")["b"]!.Text("text"));

    [Fact]
    public void Any_run_of_YAMLs_own_signs_is_a_tree_or_is_refused() => Texts
        .Soup(
            14, "a", "1", "1,5", "\n", "\n  ", " ", ": ", ":", "- ", "? ", ",", "[", "]", "{", "}", "'", "\"",
            "\\", "\\x", "\\U00110000", "#", "|", ">", "|9", "&a ", "*a", "<<: ", "!", "!!", "!<", "!a%", "%",
            "%YAML 1.1", "%YAML 9999999999.", "%TAG ", "---", "...", "~", "@", "`")
        .AreReadOrRefused(5000, text => YamlFile.Parse(text, "file.yaml").Problems.ThrowIfAny());

    [Fact]
    public void Any_finite_number_reads_back_exactly() => Gen
        .Select(Gen.Double.Where(double.IsFinite), Gen.OneOf("R", "E16"), Gen.OneOf("", "'", "\""))
        .Always(500, each =>
        {
            var (number, format, quote) = each;
            var text = quote + number.ToString(format, CultureInfo.InvariantCulture) + quote;
            Assert.Equal(number, ValueOf(text).Number("a number", _ => true));
        });

    [Fact]
    public void A_value_is_within_its_bounds_or_is_reported() => Texts
        .Soup(4, "0", "1", "9", "-", "+", ".", ",", "e", "e999", "0x", "_", "%", "NaN", ".inf", "∞", "[", "]", "~")
        .AreReadOrRefused(1500, text =>
        {
            var value = ValueOf(text);
            var number = value.WholeNumber(-9, 99);
            value.Problems.ThrowIfAny();
            Assert.InRange(Assert.NotNull(number), -9, 99);
        });

    private static YamlValue ValueOf(string text) =>
        YamlFile.Parse($"key: {text}", "file.yaml").Mapping("key").Required("key", "1");

    /// <summary>A node that stands twice is written as an anchor and an alias.</summary>
    private static string Written(Library.YamlNode root)
    {
        using var text = new StringWriter();
        new Library.YamlStream(new Library.YamlDocument(root)).Save(text);
        return $"{text}";
    }

    private static Gen<Library.YamlNode> Trees(int depth) => depth == 0 ? Scalars : Gen.OneOf(
        Scalars,
        Gen.Select(Trees(depth - 1).Array[0, 3], Gen.Bool, Library.YamlNode (items, isFlow) =>
            new Library.YamlSequenceNode(items) { Style = isFlow ? SequenceStyle.Flow : SequenceStyle.Block }),
        Gen.Select(Trees(depth - 1).Array[0, 3], Keys, Gen.Bool, Library.YamlNode (values, key, isFlow) =>
            new Library.YamlMappingNode(values.Select((value, index) =>
                KeyValuePair.Create<Library.YamlNode, Library.YamlNode>($"k{index}{key}", value)))
            {
                Style = isFlow ? MappingStyle.Flow : MappingStyle.Block,
            }));

    private static void AssertSame(Library.YamlNode written, YamlValue read)
    {
        switch (written)
        {
            case Library.YamlSequenceNode list:
                var items = read.List("an item")!;
                Assert.Equal(list.Children.Count, items.Count);
                Assert.All(list.Zip(items), pair => AssertSame(pair.First, pair.Second));
                break;
            case Library.YamlMappingNode mapping:
                var entries = read.Entries(key => key);
                Assert.Equal(mapping.Select(entry => $"{entry.Key}"), entries.Select(entry => entry.Key));
                Assert.All(mapping.Zip(entries), pair => AssertSame(pair.First.Value, pair.Second.Value));
                break;
            default:
                Assert.Equal($"{written}", read.Text("text"));
                break;
        }
    }
}
