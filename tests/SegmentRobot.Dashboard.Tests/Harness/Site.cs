using Microsoft.Playwright;

namespace SegmentRobot.Dashboard.Tests.Harness;

/// <summary>
/// What all browser tests share: one Chromium, and two supervisors that start when they are first needed. The tests
/// of this collection run one at a time.
/// </summary>
public sealed class Site : IAsyncLifetime
{
    public const string Name = "Browser";

    private readonly Lazy<Task<LiveStation>> _live = new(LiveStation.StartAsync);
    private readonly Lazy<Task<Gallery>> _gallery = new(Gallery.StartAsync);
    private readonly Dictionary<string, Tab> _kept = [];
    private Chromium _chromium = null!;

    public async Task InitializeAsync() => _chromium = await Chromium.StartAsync();

    public async Task DisposeAsync()
    {
        await _chromium.DisposeAsync();
        if (_live.IsValueCreated)
        {
            await (await _live.Value).DisposeAsync();
        }

        if (_gallery.IsValueCreated)
        {
            await (await _gallery.Value).DisposeAsync();
        }
    }

    /// <summary>The reference robot in real time: healthy, standing and not latched, whatever was done to it.</summary>
    internal async Task<LiveStation> LiveAsync()
    {
        var station = await _live.Value;
        await station.RestoreAsync();
        return station;
    }

    /// <summary>With cookies of its own. It has no way to be given a site's CA, so it takes any certificate.</summary>
    internal Task<IBrowserContext> NewProfileAsync() =>
        _chromium.Profile.Browser!.NewContextAsync(new() { IgnoreHTTPSErrors = true });

    internal Task<Gallery> GalleryAsync() => _gallery.Value;

    /// <summary>
    /// Shows a page in the tab that is kept for its supervisor, which saves loading the document and axe again. It has
    /// the <see cref="Wiretap"/>. A test that gives a name, sets the theme or breaks the connection opens its own.
    /// </summary>
    internal async Task<Tab> VisitAsync(Uri page, int width = 1440, bool isDark = false)
    {
        if (_kept.TryGetValue(page.Authority, out var tab))
        {
            await tab.ReuseAsync(page, width, isDark);
            return tab;
        }

        tab = await OpenAsync(page, width, isDark, Wiretap.InstallAsync);
        tab.IsKept = true;
        return _kept[page.Authority] = tab;
    }

    /// <summary>Opens a page in a new tab, and waits until it is live.</summary>
    /// <param name="prepare">Runs before the page loads.</param>
    internal Task<Tab> OpenAsync(Uri page, int width = 1440, bool isDark = false, Func<IPage, Task>? prepare = null) =>
        Tab.OpenAsync(_chromium.Profile, page, width, isDark, prepare);
}

[CollectionDefinition(Site.Name)]
public sealed class SharedSite : ICollectionFixture<Site>;
