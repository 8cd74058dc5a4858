using System.Diagnostics;
using Microsoft.AspNetCore.Components;
using SegmentRobot.Contracts;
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

    private readonly PeriodicTimer _timer = new(Lookout.Period);
    private IReadOnlyList<RobotHost> _robots = [];
    private IReadOnlyList<RobotHost> _followed = [];
    private RouteData? _page;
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

    private Sight? Chosen => _page?.PageType == typeof(SwarmPage) ? null : _scene?.Sights.SingleOrDefault();

    public void Dispose() => _timer.Dispose();

    protected override async Task OnParametersSetAsync()
    {
        var fleet = await Source.Started;
        var name = Route.RouteValues.GetValueOrDefault(nameof(RobotPage.Robot)) as string ?? "";
        (_robots, _problem, _path) = (fleet.Robots, null, Browser.ToBaseRelativePath(Browser.Uri).Split('?', '#')[0]);
        try
        {
            _followed = name.Length == 0 ? fleet.Robots : [fleet.One(name)];
        }
        catch (Exception unknown) when (unknown is InputException or RefusalException)
        {
            (_followed, _problem) = ([], unknown.Message);
        }

        // The first page is the robot if there is only one, and the swarm otherwise.
        _page = Route.PageType == typeof(OverviewPage) && _followed.Count > 1
            ? new RouteData(typeof(SwarmPage), new Dictionary<string, object?>())
            : Route;
        _scene = null;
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
            var scene = new Scene([.. _followed.Select(Lookout.At)]);
            var period = scene.Sights is [{ Status.Moving: true }] ? MovingPulsePeriod : PulsePeriod;
            var isDue = scene.Gist != _scene?.Gist || Stopwatch.GetElapsedTime(_pulse) >= period;
            if (isDue)
            {
                (_scene, _pulse) = (scene, Stopwatch.GetTimestamp());
            }

            return isDue;
        }
        catch (RefusalException)
        {
            // The supervisor is shutting down. The pulse stops, and the browser says so.
            return false;
        }
    }
}
