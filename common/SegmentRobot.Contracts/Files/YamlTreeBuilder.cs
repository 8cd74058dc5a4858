using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace SegmentRobot.Contracts.Files;

/// <summary>
/// Builds nodes from YamlDotNet's events. Its own document model stops at the first duplicate key, and bounds neither
/// nesting nor what aliases expand to.
/// </summary>
internal sealed partial class YamlTreeBuilder(string text, ProblemList problems)
{
    private const string StandardTagPrefix = "tag:yaml.org,2002:";

    private readonly Parser _parser = new(new YamlScanner(text));
    private readonly Dictionary<AnchorName, (YamlNode Node, int Size)> _anchors = [];
    private int _nodes;

    /// <summary>Where the latest node began.</summary>
    public int Line { get; private set; } = 1;

    /// <summary>The one document, or null. An empty one, from a stray <c>---</c>, does not count.</summary>
    public YamlNode? Build()
    {
        YamlNode? root = null;
        _parser.Consume<StreamStart>();
        while (_parser.TryConsume<DocumentStart>(out var start))
        {
            var document = ReadNode(depth: 1, inList: false);
            _parser.Consume<DocumentEnd>();
            if (document is not YamlNode.Scalar { IsNull: true })
            {
                root = root is null ? document : throw problems.Fatal(
                    (int)start.Start.Line,
                    "a second YAML document begins here",
                    "Remove the '---' or '...' line, or move what follows it to a file of its own");
            }
        }

        return root;
    }

    private YamlNode ReadNode(int depth, bool inList)
    {
        var next = _parser.Consume<ParsingEvent>();
        var line = Line = (int)next.Start.Line;
        if (next is AnchorAlias alias)
        {
            return Resolve(alias.Value, depth);
        }

        Reach(depth);
        var nodesBefore = _nodes;
        Count(1 + (((next as Scalar)?.Value.Length ?? 0) / YamlFile.CharactersPerNode));
        YamlNode node = next switch
        {
            Scalar scalar => ToNode(scalar),
            SequenceStart => new YamlNode.Sequence(line, [.. ReadUntil<SequenceEnd>(depth, inList: true)]),
            MappingStart => YamlEntries.ToMapping(line, ReadUntil<MappingEnd>(depth, inList: false), inList, problems),
            _ => throw new YamlException(next.Start, next.End, "A value is missing"),
        };

        var properties = (NodeEvent)next;
        if (!properties.Tag.IsEmpty && !properties.Tag.Value.StartsWith(StandardTagPrefix, StringComparison.Ordinal))
        {
            problems.Add(line, $"the YAML tag {Wording.Quote(properties.Tag.Value)} means nothing here", "Remove it");
            node = new YamlNode.Spoilt(line);
        }

        if (!properties.Anchor.IsEmpty)
        {
            _anchors[properties.Anchor] = (node, _nodes - nodesBefore);
        }

        return node;
    }

    private List<YamlNode> ReadUntil<TEnd>(int depth, bool inList)
        where TEnd : ParsingEvent
    {
        List<YamlNode> children = [];
        while (!_parser.TryConsume<TEnd>(out _))
        {
            children.Add(ReadNode(depth + 1, inList));
        }

        return children;
    }

    private YamlNode.Scalar ToNode(Scalar scalar)
    {
        var plain = scalar.Style == ScalarStyle.Plain;
        return new YamlNode.Scalar(
            Line,
            scalar.Value,
            IsNull: plain && scalar.Value is "" or "~" or "null" or "Null" or "NULL",
            RunsOn: plain && scalar.Value.Length > 0 && scalar.Value.All(char.IsAsciiDigit)
                && CommaAndDecimals().IsMatch(text.AsSpan(Math.Min((int)scalar.End.Index, text.Length))));
    }

    // An anchor is known only once its node is complete, so no node can contain itself.
    private YamlNode Resolve(AnchorName name, int depth)
    {
        if (!_anchors.TryGetValue(name, out var anchor))
        {
            throw problems.Fatal(
                Line,
                $"the alias {Wording.Quote($"*{name}")} has no finished anchor before it",
                $"Mark an earlier value with {Wording.Quote($"&{name}")}, or correct the name");
        }

        Count(anchor.Size);
        Reach(depth + LevelsUnder(anchor.Node));
        return anchor.Node is YamlNode.Mapping mapping ? mapping with { Line = Line } : anchor.Node;
    }

    private static int LevelsUnder(YamlNode node) => node switch
    {
        YamlNode.Sequence { Items: [_, ..] items } => 1 + items.Max(LevelsUnder),
        YamlNode.Mapping { Entries: [_, ..] entries } => 1 + entries.Max(entry => LevelsUnder(entry.Value)),
        _ => 0,
    };

    private void Reach(int depth)
    {
        if (depth > YamlFile.MaxDepth)
        {
            throw problems.Fatal(Line, $"the nesting is deeper than the limit of {YamlFile.MaxDepth}", "Flatten it");
        }
    }

    private void Count(int nodes)
    {
        _nodes += nodes;
        if (_nodes > YamlFile.MaxNodes)
        {
            throw problems.Fatal(
                Line,
                $"the file passes the limit of {YamlFile.MaxNodes:N0} keys and values, with its aliases written out",
                "Shorten it, or nest fewer aliases");
        }
    }

    [GeneratedRegex(@"^,[0-9]+(?![0-9.])")]
    private static partial Regex CommaAndDecimals();
}
