using System.Text.Json.Nodes;

namespace SegmentRobot.Formats.Tests.Seeding;

/// <summary>A document with one value changed. It is still YAML, so it reaches the rules behind the syntax.</summary>
internal sealed record Mutation(Document Result, string Path)
{
    private static readonly JsonNode?[] Strangers =
    [
        .. JsonNode.Parse("""
            [null, true, "", " ", "-x", "a b", "é", "a\nb", "\u0000", "\u001b[31m", "1,5", "1/0", "cable", [], [1],
             [[]], [null], {}, {"a": 1},
             -1, 0, 1e-320, 1e-9, 0.01, 0.5, 1, 1.5, 2, 3, 5, 18, 401, 1001, 1e5, 1e6, 3e9, 1e308]
            """)!.AsArray(),
        new string('x', 70),
        new string('x', 5000),
    ];

    /// <summary>A value is replaced by a stranger or by another of the document's own, dropped, or misspelt.</summary>
    public static Gen<Mutation> Of(IEnumerable<Document> documents) =>
        from source in Gen.OneOf([.. documents.Select(each => (Document: each, Paths: each.Paths.ToArray()))])
        let document = source.Document
        from path in Gen.OneOf(source.Paths)
        from result in Gen.Frequency(
            (5, Gen.OneOf(Strangers).Select(stranger => document.With(path, stranger))),
            (3, Gen.OneOf(source.Paths).Select(other => document.With(path, document[other]))),
            (1, Gen.Const(() => document.Without(path))),
            (1, Gen.Const(() => document.Without(path) is var rest && !char.IsAsciiDigit(path[^1])
                ? rest.With($"{path}x", document[path])
                : rest)))
        select new Mutation(result, path);

    public override string ToString() => $"{Path} of {Result}";
}
