using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Init;

/// <summary>What <c>segbot init</c> is asked for, not yet checked.</summary>
internal sealed record InitRequest(string Folder)
{
    public const string DefaultEngineer = "engineer";

    public string? Robot { get; init; }

    public uint? Segments { get; init; }

    public string? Name { get; init; }

    public IReadOnlyList<string> Hosts { get; init; } = [];

    public uint? MqttPort { get; init; }

    public string Engineer { get; init; } = DefaultEngineer;

    public IReadOnlyList<string> Lost { get; init; } = [];
}

/// <summary>What it has done.</summary>
/// <param name="Token">The first engineer's, if it was made in this run. It cannot be shown again.</param>
internal sealed record InitOutcome(
    SiteFolder Folder, SiteSettings Settings, IReadOnlyList<RobotDefinition> Robots, bool IsNew, string? Token)
{
    // A record would print the token.
    public override string ToString() => Folder.Root;
}
