using System.Diagnostics;
using Microsoft.Playwright;
using SegmentRobot.Benchmarks.Rows;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Dashboard.Tests.Harness;
using SegmentRobot.EndToEnd.Tests.Harness;
using SegmentRobot.Tests;

namespace SegmentRobot.Benchmarks.History;

/// <summary>
/// <c>segbot supervise</c> has a day of the reference robot on its disk. Chromium loads the History page in a new tab,
/// chooses the range of one day as soon as the page is live, and paints the plots.
/// </summary>
internal sealed class HistoryRow() : Row("history", "a day of one robot's history, opened in the dashboard")
{
    private const int Opens = 7;

    /// <summary>Only the plots of the whole day show the gap that is left in the middle of it.</summary>
    private const string ChooseTheDay = """
        async () => {
            const until = isSo => new Promise(done => {
                const look = () => isSo() ? done() : requestAnimationFrame(look);
                look();
            });
            await until(() => document.querySelector('html[data-live] .history-head select'));
            const live = performance.now();
            const range = document.querySelector('.history-head select');
            range.value = '1440';
            range.dispatchEvent(new Event('change', { bubbles: true }));
            await until(() => [...document.querySelectorAll("[data-plot='tail.supply_volts'] .gap")]
                .some(gap => Math.abs(parseFloat(gap.style.left) - 50) < 5));

            // A task queued from an animation frame runs once that frame has been painted.
            await new Promise(done => setTimeout(done));
            return [live, performance.now()];
        }
        """;

    public override async Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort)
    {
        using var day = new Recording(RobotSource.Reference, robots: 1);
        for (var minute = 0; minute < TimeSpan.MinutesPerDay; minute++)
        {
            (minute is >= 720 and < 735 ? day.Skip : (Action<int>)day.Store)(Recording.TenthsPerMinute);
        }

        day.Close();
        using var station = await Station.StartAsync("supervise", Repository.RobotFile(3), "--data", day.Data.Root);
        await using var chromium = await Chromium.StartAsync();
        var page = new Uri(station.Http, $"robots/{day.Robot.Name}/history");

        // A person comes to the history from the dashboard's front page, which is timed on its own.
        var front = await OpenFrontAsync(chromium, station.Http);
        List<(double Live, double Painted)> opens = [];
        while (opens.Count < Opens)
        {
            opens.Add(await OpenDayAsync(chromium, page));
        }

        var later = opens[1..];
        return
        [
            new Figure("Address to painted plots, first time", opens[0].Painted, "ms").AtMost(1000),
            new Figure($"The same, median of {later.Count} more", later.Select(each => each.Painted).Median(), "ms")
                .Beside("until the page is live", later.Select(each => each.Live).Median()).AtMost(1000),
            new Figure("Front page before that, all cold", front, "ms"),
            new Figure("The day on the disk", day.Folder.Bytes / 1e6, "MB"),
        ];
    }

    private static async Task<double> OpenFrontAsync(Chromium chromium, Uri address)
    {
        var tab = await chromium.Profile.NewPageAsync();
        var clock = Stopwatch.StartNew();
        await tab.GotoAsync(address.ToString());
        await tab.Locator("html[data-live] main h1").WaitForAsync();
        var milliseconds = clock.Elapsed.TotalMilliseconds;
        await tab.CloseAsync();
        return milliseconds;
    }

    /// <summary>By the page's own clock, which starts with the navigation.</summary>
    private static async Task<(double Live, double Painted)> OpenDayAsync(Chromium chromium, Uri address)
    {
        var tab = await chromium.Profile.NewPageAsync();
        await tab.SetViewportSizeAsync(1440, 900);
        await tab.GotoAsync(address.ToString(), new() { WaitUntil = WaitUntilState.Commit });
        var times = await tab.EvaluateAsync<double[]>(ChooseTheDay).WaitAsync(Wait.Patience);
        await tab.CloseAsync();
        return (times[0], times[1]);
    }
}
