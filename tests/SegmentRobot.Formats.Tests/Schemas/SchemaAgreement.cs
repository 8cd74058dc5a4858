using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Contracts.Schemas;

namespace SegmentRobot.Formats.Tests.Schemas;

/// <summary>
/// Keeps a schema and its parser in step. What the parser takes is learnt as a user learns it: from the choices that
/// it offers in place of a wrong word.
/// </summary>
public abstract partial class SchemaAgreement
{
    private const string Nonsense = "zzz";

    private readonly FileSchema _file;
    private readonly string[] _shipped;
    private readonly Document _schema;
    private readonly JsonSchema _validator;

    /// <param name="sample">It has every section and an item in every list, and no value that has a default.</param>
    private protected SchemaAgreement(FileSchema file, string[] shipped, string sample)
    {
        (_file, _shipped, Sample) = (file, shipped, Document.Of(sample));
        (_schema, _validator) = (new Document(JsonNode.Parse(file.Text)!), JsonSchema.FromText(file.Text));
    }

    private protected Document Sample { get; }

    /// <summary>Every place in a file that the schema speaks of, with what it says.</summary>
    private List<(string Path, JsonNode Rule)> Places => [.. PlacesUnder("", _schema.Root)];

    [Fact]
    public void The_schema_is_valid_and_describes_every_key()
    {
        Assert.True(MetaSchemas.Draft7.Evaluate(JsonElement.Parse(_file.Text)).IsValid);
        Assert.All(Places, place =>
        {
            Assert.Matches(@"^\S.+\.$", (string?)place.Rule["description"]);
            Assert.True(
                place.Rule["enumDescriptions"] is not JsonArray words || words.Count == Choices(place.Rule)!.Count);
        });
    }

    [Fact]
    public void Each_shipped_file_names_the_schema_beside_it_and_satisfies_it() => Assert.All(_shipped, path =>
    {
        var text = Shipped.Text(path);
        Assert.StartsWith($"{_file.Modeline}\n", text, StringComparison.Ordinal);
        Assert.Equal(_file.Text, Shipped.Text($"{Path.GetDirectoryName(path)}/{_file.FileName}"));
        Assert.True(Satisfies(Document.Of(text)));
    });

    [Fact]
    public void A_modeline_is_added_once()
    {
        var marked = _file.WithModeline($"{Sample}");

        Assert.Equal($"# yaml-language-server: $schema={_file.FileName}\n{Sample}", _file.WithModeline(marked));
    }

    [Fact]
    public void Both_know_the_same_keys() => Assert.All(Places.Where(place => Has(place.Rule, "object")), place =>
    {
        var wrong = Sample.With($"{place.Path}/{Nonsense}", 1);
        Assert.False(Satisfies(wrong));
        Assert.Equal(
            Offered(place.Path, wrong)?.Order(),
            place.Rule["properties"]!.AsObject().Select(entry => entry.Key).Order());
    });

    [Fact]
    public void Both_know_the_same_choices() => Assert.All(Places.Where(place => IsWord(place.Path)), place =>
    {
        var offered = Offered(place.Path, Sample.With(place.Path, Nonsense));
        Assert.Equal(
            offered?.Except(["yes", "no"]).Order(),
            (Has(place.Rule, "boolean") ? ["true", "false"] : Choices(place.Rule))?.Order());
    });

    [Fact]
    public void Both_draw_the_same_bounds() => Assert.All(
        Places.Where(place => Has(place.Rule, "number") || Has(place.Rule, "integer")), place =>
        {
            var step = Has(place.Rule, "integer") ? 1 : 1e-4;
            var low = (double?)place.Rule["minimum"] ?? ((double)place.Rule["exclusiveMinimum"]! + step);
            var high = (double?)place.Rule["maximum"];

            // At a bound, a rule that joins several values may object, and it says so in other words.
            Assert.All([low, high ?? 1e300], number => Assert.DoesNotContain(
                "cannot be", Refusal(Sample.With(place.Path, number)) ?? "", StringComparison.Ordinal));
            Assert.All([low - step, high + step ?? low - 1, step == 1 ? low + 0.5 : low - 1], number => Assert.Matches(
                "cannot be|is of version", Refusal(Sample.With(place.Path, number))));
        });

    [Fact]
    public void A_default_that_the_schema_shows_is_the_parsers() => Assert.All(
        Places.Where(place => place.Rule["default"] != null),
        place => Assert.Equal(
            Contents.Of(Parse($"{Sample.Without(place.Path)}")),
            Contents.Of(Parse($"{Sample.With(place.Path, place.Rule["default"])}"))));

    [Fact]
    public void What_the_schema_refuses_the_parser_refuses() =>
        Mutation.Of(Shipped.Documents(_shipped).Append(Sample)).AreReadOrRefused(600, mutation =>
        {
            var (document, path) = mutation;
            Parse($"{document}");

            // The parser takes a bare 7 or true for text, where an editor asks for quotes.
            Assert.True(Satisfies(document) || Satisfies(document.With(path, document[path]?.ToJsonString() ?? "")));
        });

    private protected abstract object Parse(string text);

    /// <summary>The parser's choices where they are too many for a message to list.</summary>
    private protected abstract IEnumerable<string> LongList(string path);

    /// <summary>False where the choices depend on another value, and have a test of their own.</summary>
    private protected virtual bool IsWord(string path) => path != "";

    private protected bool Satisfies(Document document) =>
        _validator.Evaluate(JsonElement.Parse($"{document}")).IsValid;

    private protected string? Refusal(Document document) => Record.Exception(() => Parse($"{document}")) is { } error
        ? Assert.IsType<InvalidFileException>(error).Message
        : null;

    private static bool Has(JsonNode rule, string type) =>
        rule["type"]?.ToJsonString().Contains($"\"{type}\"", StringComparison.Ordinal) == true;

    private static List<string>? Choices(JsonNode rule) =>
        rule["enum"]?.AsArray().Select(choice => (string?)choice).OfType<string>().ToList();

    private IEnumerable<string>? Offered(string path, Document wrong) => Offer().Match(Refusal(wrong) ?? "") switch
    {
        { Success: false } => null,
        { Groups: [_, { Success: true } list] } => list.Value.Split(", "),
        _ => LongList(path),
    };

    private IEnumerable<(string Path, JsonNode Rule)> PlacesUnder(string path, JsonNode rule)
    {
        if ((string?)(rule["$ref"] ?? rule["allOf"]?[0]?["$ref"]) is { } pointer)
        {
            var shared = _schema[pointer.TrimStart('#')]!.DeepClone();
            shared["description"] = (string?)(rule["description"] ?? shared["description"]);
            rule = shared;
        }

        var keys = rule["properties"]?.AsObject() ?? [];
        return keys.SelectMany(key => PlacesUnder($"{path}/{key.Key}", key.Value!))
            .Concat(rule["items"] is { } item ? PlacesUnder($"{path}/0", item) : [])
            .Prepend((path, rule));
    }

    [GeneratedRegex(@"Correct it: the nearest is '[^']+'(?:, out of (.+))?\.")]
    private static partial Regex Offer();
}
