using SegmentRobot.Contracts;

namespace SegmentRobot.Supervisor.Access;

/// <summary>Each role may do all that those before it may.</summary>
internal enum Role
{
    /// <summary>Sees everything, and can stop the robot.</summary>
    Viewer,

    /// <summary>Drives, resumes, records repairs and deals with alarms.</summary>
    Operator,

    /// <summary>Injects faults and flashes firmware.</summary>
    Engineer,
}

internal static class Roles
{
    public const string Choices = "viewer, operator or engineer";

    public static string Name(this Role role) => role.ToString().ToLowerInvariant();

    public static string WithArticle(this Role role) => $"{(role == Role.Viewer ? "a" : "an")} {role.Name()}";

    public static Role? Find(string name) => Enum.GetValues<Role>().Cast<Role?>()
        .FirstOrDefault(role => name.Equals(role.ToString(), StringComparison.OrdinalIgnoreCase));

    /// <exception cref="InputException">There is no such role.</exception>
    public static Role Parse(string name) =>
        Find(name) ?? throw new InputException($"There is no role {Wording.Quote(name)}. Use {Choices}.");
}
