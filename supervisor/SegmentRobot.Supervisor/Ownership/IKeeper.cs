using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Ownership;

/// <summary>
/// Decides which robots this supervisor hosts, and speaks for the others. Disposing it closes those that it hosts.
/// </summary>
internal interface IKeeper : IAsyncDisposable
{
    /// <summary>Every robot of the fleet, wherever it is hosted.</summary>
    IReadOnlyList<string> Names { get; }

    /// <summary>Why the database cannot be reached, while it cannot.</summary>
    string? Problem { get; }

    /// <summary>Ends only when the keeper is disposed, or with the exception that broke it.</summary>
    Task Running { get; }

    bool Knows(string robot);

    /// <summary>What is known of a robot that is not hosted here. The caller owns the copy.</summary>
    RobotStatus Describe(string robot);

    /// <summary>The answer to a request for a robot that is not hosted here.</summary>
    RefusalException Refer(string robot);

    /// <summary>Has robots that are not hosted here stopped, now or as soon as they are next supervised.</summary>
    /// <returns>By name, why the stop is not confirmed. A robot that is not named there has latched.</returns>
    Task<IReadOnlyDictionary<string, string>> StopAsync(IReadOnlyList<string> robots, string person);
}
