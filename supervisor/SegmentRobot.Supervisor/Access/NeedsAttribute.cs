using Microsoft.AspNetCore.Builder;

namespace SegmentRobot.Supervisor.Access;

/// <summary>
/// The rule for one gRPC method or HTTP endpoint. At a site, whatever has no rule, here or in <see cref="Rules"/>, is
/// refused to everyone.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class NeedsAttribute : Attribute
{
    public NeedsAttribute(Role least) => Least = least;

    private NeedsAttribute()
    {
    }

    /// <summary>Only for what it takes to sign in.</summary>
    public static NeedsAttribute Nothing(bool isVital = false) => new() { IsVital = isVital };

    /// <summary>Null if no token is needed.</summary>
    public Role? Least { get; }

    /// <summary>A stop or a lease depends on it, so no limit refuses it.</summary>
    public bool IsVital { get; init; }
}

internal static class EndpointRules
{
    public static T Needs<T>(this T endpoint, Role least, bool isVital = false)
        where T : IEndpointConventionBuilder => endpoint.WithMetadata(new NeedsAttribute(least) { IsVital = isVital });
}
