using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Api;

/// <summary>
/// Stops robots wherever they are hosted. The client is never sent on, and no robot's stop waits for another's.
/// </summary>
internal static class EmergencyStop
{
    /// <returns>A line for each robot.</returns>
    /// <exception cref="RefusalException">A stop is not confirmed. The message names the robots.</exception>
    public static async Task<string> StopAsync(Fleet fleet, IReadOnlyList<string> robots, string person)
    {
        var hosts = robots.Select(fleet.Find).OfType<RobotHost>().ToList();
        List<Task<Outcome[]>> stops =
        [
            .. hosts.Select(host => StopHereAsync(fleet, host, person)),
            StopElsewhereAsync(fleet, [.. robots.Except(hosts.Select(host => host.Robot.Name))], person),
        ];
        var outcomes = (await Task.WhenAll(stops)).SelectMany(each => each).ToDictionary(each => each.Robot);
        var lines = robots.Select(robot => outcomes[robot]).OrderBy(each => each.IsConfirmed).ToList();
        var text = string.Join('\n', lines.Select(each => each.Text));
        return lines.All(each => each.IsConfirmed) ? text : throw new RefusalException(Shorten(lines));
    }

    private static async Task<Outcome[]> StopHereAsync(Fleet fleet, RobotHost host, string person)
    {
        try
        {
            return [new(host.Robot.Name, IsConfirmed: true, await host.StopAsync(person))];
        }
        catch (RefusalException) when (host.IsClosed)
        {
            return await StopElsewhereAsync(fleet, [host.Robot.Name], person);
        }
        catch (RefusalException refusal)
        {
            return [new(host.Robot.Name, IsConfirmed: false, refusal.Message)];
        }
    }

    private static async Task<Outcome[]> StopElsewhereAsync(Fleet fleet, IReadOnlyList<string> robots, string person)
    {
        if (robots.Count == 0)
        {
            return [];
        }

        var doubts = await fleet.Keeper.StopAsync(robots, person);
        return
        [
            .. robots.Select(robot => doubts.TryGetValue(robot, out var why)
                ? new Outcome(robot, IsConfirmed: false, $"The stop of {robot} is NOT confirmed: {why}.")
                : new Outcome(robot, IsConfirmed: true, Latches.Stopped(robot))),
        ];
    }

    /// <summary>A refusal travels in a header, and clients drop one of more than a few kilobytes.</summary>
    private static string Shorten(List<Outcome> outcomes)
    {
        const int MostLines = 10;
        var doubts = outcomes.Where(each => !each.IsConfirmed).ToList();
        List<string> lines = [.. doubts.Take(MostLines).Select(each => each.Text)];
        if (doubts.Count > MostLines)
        {
            lines.Add($"The stop of {doubts.Count - MostLines} more robots is NOT confirmed either.");
        }

        if (outcomes.Count > 1)
        {
            lines.Add($"{outcomes.Count - doubts.Count} of {outcomes.Count} robots are stopped and latched.");
        }

        return string.Join(' ', [.. lines, "If in doubt, use the motor power switch."]);
    }

    private sealed record Outcome(string Robot, bool IsConfirmed, string Text);
}
