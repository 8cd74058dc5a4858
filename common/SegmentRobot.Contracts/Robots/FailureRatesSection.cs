using System.Collections.Immutable;
using SegmentRobot.Contracts.Files;

namespace SegmentRobot.Contracts.Robots;

/// <summary>Reads the robot file's <c>failure-rates</c>. A part's own rate wins over that of its group.</summary>
internal static class FailureRatesSection
{
    private static readonly Bounds PerHour = Bounds.From(0, to: 1);

    /// <summary>Each stands for the parts whose names begin with it.</summary>
    private static readonly string[] Groups = ["bridge", "motor", "encoder", "tension"];

    public static readonly string[] Keys = [.. Groups, .. Enum.GetValues<Part>().Select(part => part.Name())];

    public static (ImmutableDictionary<Part, double> Rates, ImmutableDictionary<Part, string> Sources) Read(
        YamlMapping file)
    {
        var section = file.Section("failure-rates", Keys);
        var given = Keys.ToDictionary(key => key, key => section[key] is { } value ? ReadRate(value) : null);
        var rates = ImmutableDictionary.CreateBuilder<Part, double>();
        var sources = ImmutableDictionary.CreateBuilder<Part, string>();
        foreach (var part in Enum.GetValues<Part>())
        {
            if ((given[part.Name()] ?? given[GroupOf(part)]) is var (rate, source))
            {
                rates.Add(part, rate);
                if (!string.IsNullOrWhiteSpace(source))
                {
                    sources.Add(part, source.Trim());
                }
            }
        }

        return (rates.ToImmutable(), sources.ToImmutable());
    }

    /// <summary>The part's group, or its own name if it has none.</summary>
    public static string GroupOf(Part part) =>
        Array.Find(Groups, prefix => part.Name().StartsWith(prefix, StringComparison.Ordinal)) ?? part.Name();

    private static (double PerHour, string? Source)? ReadRate(YamlValue value)
    {
        var hasKeys = (value.Peek("per-hour") ?? value.Peek("source")) is not null;
        var keys = hasKeys ? value.Mapping("per-hour", "source") : null;
        var source = keys?["source"] is { IsBlank: false } text ? text.Text("where the rate comes from") : null;
        return (keys?.Required("per-hour", "1.0e-6") ?? value).Number(PerHour) is { } rate ? (rate, source) : null;
    }
}
