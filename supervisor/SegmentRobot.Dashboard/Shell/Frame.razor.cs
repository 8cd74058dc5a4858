using System.Diagnostics;
using Microsoft.AspNetCore.Components;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Dashboard.Robots;
using SegmentRobot.Dashboard.Swarm;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Dashboard.Shell;

/// <summary>What surrounds every page. It follows the robots that the address names, for the page.</summary>
public sealed partial class Frame
{
    /// <summary>A page is drawn this often even if nothing happens. The browser takes that as a sign of life.</summary>
    private static readonly TimeSpan PulsePeriod = TimeSpan.FromMilliseconds(250);

    /// <summary>Every second look, which is as often as a moving robot has new readings.</summary>
    private static readonly TimeSpan MovingPulsePeriod = 1.5 * Lookout.Period;

    private static readonly RouteData SwarmRoute = new(typeof(SwarmPage), new Dictionary<string, object?>());

    private readonly PeriodicTimer _timer = new(Lookout.Period);
    private Fleet? _fleet;
    private string _name = "";
    private Scene? _scene;
    private string? _problem;
    private string _path = "";
    private long _pulse;

    [Parameter]
    [EditorRequired]
    public RouteData Route { get; set; } = null!;

    [Inject]
    private FleetSource Source { get; set; } = null!;

    [Inject]
    private Lookout Lookout { get; set; } = null!;

    [Inject]
    private NavigationManager Browser { get; set; } = null!;

    private int RobotCount => _fleet?.Names().Count ?? 0;

    // The first page is the robot if there is only one, and the swarm otherwise.
    private bool IsSwarm =>
        Route.PageType == typeof(SwarmPage) || (Route.PageType == typeof(OverviewPage) && _scene?.Count > 1);

    private Sight? Chosen => IsSwarm ? null : _scene?.Sights.SingleOrDefault();

    /// <summary>The page's robot, if it is not hosted here.</summary>
    private RobotStatus? Absent => IsSwarm ? null : _scene?.Elsewhere.SingleOrDefault();

    public void Dispose() => _timer.Dispose();

    protected override async Task OnParametersSetAsync()
    {
        _fleet = await Source.Started;
        _name = Route.RouteValues.GetValueOrDefault(nameof(RobotPage.Robot)) as string ?? "";
        (_scene, _problem, _path) = (null, null, Browser.ToBaseRelativePath(Browser.Uri).Split('?', '#')[0]);
        Look();
    }

    protected override void OnAfterRender(bool firstRender)
    {
        if (firstRender)
        {
            _ = FollowAsync();
        }
    }

    private async Task FollowAsync()
    {
        try
        {
            while (await _timer.WaitForNextTickAsync())
            {
                if (Look())
                {
                    StateHasChanged();
                }
            }
        }
        catch (Exception error)
        {
            await DispatchExceptionAsync(error);
        }
    }

    /// <summary>Returns whether the page is to be drawn again.</summary>
    private bool Look()
    {
        try
        {
            var robots = (_fleet?.Names(_name) ?? []).Select(name => (Name: name, Host: _fleet!.Find(name))).ToList();
            var scene = new Scene([.. robots.Select(each => each.Host).OfType<RobotHost>().Select(Lookout.At)], []);
            var period = scene.Sights is [{ Status.Moving: true }] ? MovingPulsePeriod : PulsePeriod;
            var isDue = scene.Gist != _scene?.Gist || Stopwatch.GetElapsedTime(_pulse) >= period;
            if (isDue && _fleet is { IsClosing: false })
            {
                var others = robots.Where(each => each.Host is null).Select(each => _fleet.Keeper.Describe(each.Name));
                (_scene, _problem, _pulse) = (scene with { Elsewhere = [.. others] }, null, Stopwatch.GetTimestamp());
                return true;
            }

            return false;
        }
        catch (InputException unknown)
        {
            var isDue = _problem is null || Stopwatch.GetElapsedTime(_pulse) >= PulsePeriod;
            (_scene, _problem, _pulse) = (null, unknown.Message, isDue ? Stopwatch.GetTimestamp() : _pulse);
            return isDue;
        }
        catch (RefusalException)
        {
            // A host has just closed. If all have, for a shutdown, the pulse stops and the browser says so.
            return false;
        }
    }
}
