using Google.Protobuf.Reflection;
using Promise = (string Name, string Shape);

namespace SegmentRobot.Formats.Tests.Compatibility;

/// <summary>
/// All that a program or a stored file can rely on in .proto files, as names with their shapes. A change is
/// compatible if every name is still there with the same shape.
/// </summary>
internal static class Promises
{
    public static IEnumerable<Promise> Of(FileDescriptorSet files) => files.File.SelectMany(Of);

    private static IEnumerable<Promise> Of(FileDescriptorProto file)
    {
        // Others generate code from the files under segbot/, and import it by these names. The rest are only stored.
        var isPublic = file.Name.StartsWith("segbot/", StringComparison.Ordinal);
        var home = isPublic ? $" in {file.Name}" : "";
        IEnumerable<Promise> imports =
        [
            (file.Name, $"{file.Syntax}, C# namespace {file.Options?.CsharpNamespace}"),
            .. file.PublicDependency.Select(index => ($"{file.Name}>{file.Dependency[index]}", "import public")),
        ];
        return
        [
            .. isPublic ? imports : [],
            .. file.MessageType.SelectMany(message => Of(file.Package, message, home)),
            .. file.EnumType.SelectMany(choices => Of(file.Package, choices, home)),
            .. file.Service.SelectMany(service => Of(file.Package, service, home)),
        ];
    }

    private static IEnumerable<Promise> Of(string scope, DescriptorProto message, string home)
    {
        var name = $"{scope}.{message.Name}";
        return
        [
            (name, $"message{home}"),
            .. message.Field.Select(field => ($"{name}.{field.Name}", ShapeOf(field, message))),
            .. message.NestedType.SelectMany(nested => Of(name, nested, "")),
            .. message.EnumType.SelectMany(choices => Of(name, choices, "")),
        ];
    }

    private static string ShapeOf(FieldDescriptorProto field, DescriptorProto message)
    {
        var presence = field switch
        {
            { Label: FieldDescriptorProto.Types.Label.Repeated } => "repeated ",
            { Proto3Optional: true } => "optional ",
            { HasOneofIndex: true } => $"oneof {message.OneofDecl[field.OneofIndex].Name} ",
            _ => "",
        };
        var type = field.HasTypeName ? field.TypeName.TrimStart('.') : field.Type.ToString().ToLowerInvariant();
        return $"{presence}{type} = {field.Number}, JSON {field.JsonName}";
    }

    // Of several names for one number, JSON is written with the first.
    private static IEnumerable<Promise> Of(string scope, EnumDescriptorProto choices, string home) =>
    [
        ($"{scope}.{choices.Name}", $"enum{home}"),
        .. choices.Value.Select(value => (
            $"{scope}.{choices.Name}.{value.Name}",
            $"{value.Number}, JSON {choices.Value.First(each => each.Number == value.Number).Name}")),
    ];

    private static IEnumerable<Promise> Of(string scope, ServiceDescriptorProto service, string home) =>
    [
        ($"{scope}.{service.Name}", $"service{home}"),
        .. service.Method.Select(call => (
            $"{scope}.{service.Name}.{call.Name}",
            $"rpc {Side(call.ClientStreaming, call.InputType)} returns {Side(call.ServerStreaming, call.OutputType)}")),
    ];

    private static string Side(bool streams, string type) => $"{(streams ? "stream " : "")}{type.TrimStart('.')}";
}
