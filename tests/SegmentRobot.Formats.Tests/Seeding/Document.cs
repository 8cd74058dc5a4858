using System.Globalization;
using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace SegmentRobot.Formats.Tests.Seeding;

/// <summary>
/// A YAML file as an editor understands it, read with none of our code, and changed one value at a time. Its text is
/// JSON, which is YAML too. A path is keys and indices with a slash before each.
/// </summary>
internal sealed record Document(JsonNode Root)
{
    public IEnumerable<string> Paths => PathsUnder(Root, "");

    public JsonNode? this[string path] => path.Split('/').Skip(1).Aggregate(
        (JsonNode?)Root, (node, step) => node is JsonArray list ? list[Index(step)] : node?[step]);

    public static Document Of(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new MergingParser(new Parser(new StringReader(yaml))));
        return new Document(ToJson(stream.Documents.Single().RootNode)!);
    }

    public Document With(string path, JsonNode? value) => Edited(
        path, (list, index) => list[index] = value?.DeepClone(), (keys, key) => keys[key] = value?.DeepClone());

    public Document Without(string path) =>
        Edited(path, (list, index) => list.RemoveAt(index), (keys, key) => keys.Remove(key));

    public override string ToString() => Root.ToJsonString();

    private Document Edited(string path, Action<JsonArray, int> inList, Action<JsonObject, string> inMapping)
    {
        var (copy, slash) = (new Document(Root.DeepClone()), path.LastIndexOf('/'));
        var (parent, step) = (copy[path[..slash]]!, path[(slash + 1)..]);
        if (parent is JsonArray list)
        {
            inList(list, Index(step));
        }
        else
        {
            inMapping(parent.AsObject(), step);
        }

        return copy;
    }

    private static int Index(string step) => int.Parse(step, CultureInfo.InvariantCulture);

    private static IEnumerable<string> PathsUnder(JsonNode? node, string path) => (node switch
    {
        JsonObject keys => keys.Select(entry => (Path: $"{path}/{entry.Key}", Node: entry.Value)),
        JsonArray list => list.Select((item, index) => (Path: $"{path}/{index}", Node: item)),
        _ => [],
    }).SelectMany(child => PathsUnder(child.Node, child.Path).Prepend(child.Path));

    private static JsonNode? ToJson(YamlNode node) => node switch
    {
        YamlMappingNode keys => new JsonObject(
            keys.Children.Select(entry => KeyValuePair.Create(entry.Key.ToString(), ToJson(entry.Value)))),
        YamlSequenceNode list => new JsonArray([.. list.Select(ToJson)]),
        YamlScalarNode { Style: ScalarStyle.Plain, Value: var text } => text switch
        {
            "" or "~" or "null" => null,
            "true" or "false" => text == "true",
            _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => number,
            _ => text,
        },
        _ => node.ToString(),
    };
}
