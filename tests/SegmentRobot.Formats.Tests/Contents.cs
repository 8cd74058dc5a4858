using System.Collections;
using System.Globalization;
using System.Reflection;

namespace SegmentRobot.Formats.Tests;

/// <summary>Writes out all that a parser has made, since records compare their collections by reference.</summary>
internal static class Contents
{
    private const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public static string Of(object? value) => value switch
    {
        null => "null",
        IConvertible plain => plain.ToString(CultureInfo.InvariantCulture),
        IDictionary map => Join(map.Keys.Cast<object>().Select(key => $"{Of(key)}: {Of(map[key])}").Order()),
        IEnumerable set when set.GetType().GetInterface("ISet`1") is not null => Join(Each(set).Order()),
        IEnumerable items => Join(Each(items)),
        _ => value.GetType().Name + Join(FieldsOf(value.GetType()).Select(field => Of(field.GetValue(value)))),
    };

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null ? [] : type.GetFields(OwnFields).Concat(FieldsOf(type.BaseType));

    private static IEnumerable<string> Each(IEnumerable items) => items.Cast<object>().Select(Of);

    private static string Join(IEnumerable<string> parts) => $"({string.Join(", ", parts)})";
}
