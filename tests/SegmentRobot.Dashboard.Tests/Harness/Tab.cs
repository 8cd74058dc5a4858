using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace SegmentRobot.Dashboard.Tests.Harness;

/// <summary>
/// One open page. Disposing of it fails the test if the console has had an error, which includes every breach of the
/// content policy, or if a request was meant for anywhere but the supervisor.
/// </summary>
internal sealed class Tab : IAsyncDisposable
{
    /// <summary>Only there so that what never happens fails its test.</summary>
    private const float PatienceMs = 60_000;

    /// <summary>Name a folder in this variable to get a picture of each page that is audited.</summary>
    private static readonly string? Pictures = Environment.GetEnvironmentVariable("SEGBOT_SCREENSHOTS");

    private readonly ConcurrentQueue<string> _problems = new();
    private readonly List<string> _expected = [];
    private readonly Uri _home;

    static Tab() => SetDefaultExpectTimeout(PatienceMs);

    private Tab(IPage page, Uri home)
    {
        (Page, _home) = (page, home);
        page.SetDefaultTimeout(PatienceMs);
        page.PageError += (_, error) => _problems.Enqueue(error);
        page.Console += (_, message) => Note(message.Type == "error", $"{message.Text} ({message.Location})");
        page.Request += (_, request) => Note(IsForeign(request.Url), $"A request for {request.Url}");
        page.WebSocket += (_, socket) => Note(IsForeign(socket.Url), $"A WebSocket to {socket.Url}");
    }

    public IPage Page { get; }

    /// <summary>Disposing of a kept tab checks it, and leaves it open for the next test.</summary>
    public bool IsKept { get; set; }

    public ILocator Notice => this["#notice p"];

    public ILocator this[string selector] => Page.Locator(selector);

    public static async Task<Tab> OpenAsync(
        IBrowserContext profile, Uri address, int width, bool isDark, Func<IPage, Task>? prepare)
    {
        var tab = new Tab(await profile.NewPageAsync(), address);
        await tab.ActAsDeviceAsync(width, isDark);
        await (prepare?.Invoke(tab.Page) ?? Task.CompletedTask);
        await tab.Page.GotoAsync(address.ToString());
        await tab.UntilLiveAsync();
        return tab;
    }

    public async Task ReuseAsync(Uri address, int width, bool isDark)
    {
        await ActAsDeviceAsync(width, isDark);
        await Page.EvaluateAsync("segbot.tell('')");
        await GoAsync(address.AbsolutePath);
        await this[$"html[data-live][data-theme={(isDark ? "dark" : "light")}] main h1"].WaitForAsync();
    }

    public Task UntilLiveAsync() => this["html[data-live] main h1"].WaitForAsync();

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>A component in the drawing.</summary>
    public ILocator Part(string id) => this[$"[data-part='{id}']"];

    /// <param name="question">"motion", "damage", "response" or "prospect".</param>
    public ILocator Answer(string question) => this[$"[data-answer='{question}']"];

    /// <summary>Goes to another page as a link does, without loading the document again.</summary>
    public async Task GoAsync(string path)
    {
        await Page.EvaluateAsync("path => Blazor.navigateTo(path)", path);
        await this[$".frame[data-path='{path.TrimStart('/')}'] main h1"].WaitForAsync();
    }

    public Task ResizeAsync(int width) => Page.SetViewportSizeAsync(width, width == 820 ? 1180 : 900);

    public Task SwitchThemeAsync() => this["[data-switch-theme]"].ClickAsync();

    public async Task SayNameAsync(string name)
    {
        await this["button.person"].ClickAsync();
        await Page.GetByLabel("Your name").FillAsync(name);
        await Page.Keyboard.PressAsync("Enter");
        await Expect(this["button.person span"]).ToHaveTextAsync(name);
    }

    /// <summary>Waits until the page has been brought up to date this many times more.</summary>
    public Task PulsesAsync(int count) => Page.EvaluateAsync(
        """
        count => new Promise(done => new MutationObserver(() => --count === 0 && done())
            .observe(document.querySelector(".frame"), { attributeFilter: ["data-pulse"] }))
        """,
        count);

    /// <summary>For a test that breaks the connection: errors that hold this text are its own doing.</summary>
    public void Tolerate(string text) => _expected.Add(text);

    /// <summary>Fails on whatever axe finds, however slight, and on what <see cref="CheckLayoutAsync"/> does.</summary>
    public async Task AuditAsync(string name)
    {
        await CheckLayoutAsync(name);

        // The package's own runner loads axe afresh for every audit, and twice.
        if (!await Page.EvaluateAsync<bool>("'axe' in window"))
        {
            await Page.EvaluateAsync(new BundledAxeScriptProvider().GetScript());
        }

        var violations = await Page.EvaluateAsync<string[]>("""
            async () => (await axe.run({ resultTypes: ["violations"], preload: false })).violations.flatMap(
                rule => rule.nodes.slice(0, 3).map(node => `${rule.id}: ${node.html} ${node.failureSummary}`))
            """);
        Assert.True(violations.Length == 0, $"{name}:\n{string.Join('\n', violations)}");
    }

    /// <summary>Fails if the page scrolls sideways, a target is under a finger wide, or the stop is covered.</summary>
    public async Task CheckLayoutAsync(string name)
    {
        var flaws = await Page.EvaluateAsync<string[]>("""
            async () => {
                await document.fonts.ready;
                // Nobody can stop a robot before they have signed in.
                const stop = document.querySelector("#stop, .sign-in button");
                const { x, y, width, height } = stop.getBoundingClientRect();
                const small = [...document.querySelectorAll("button, nav a, select, input:not([type=checkbox])")]
                    .filter(each => each.offsetWidth > 1 && Math.min(each.offsetWidth, each.offsetHeight) < 44);
                return [
                    ...document.documentElement.scrollWidth > innerWidth ? ["It scrolls sideways."] : [],
                    ...stop.contains(document.elementFromPoint(x + width / 2, y + height / 2)) ? [] : ["No stop."],
                    ...small.map(each => `Too small: ${each.outerHTML.slice(0, 200)}`),
                ];
            }
            """);
        if (Pictures is not null)
        {
            var theme = await this["html"].GetAttributeAsync("data-theme");
            var path = Path.Combine(Pictures, $"{name}-{Page.ViewportSize!.Width}-{theme}.png");
            await Page.ScreenshotAsync(new() { Path = path, FullPage = true, Caret = ScreenshotCaret.Initial });
        }

        Assert.True(flaws.Length == 0, $"{name} at {Page.ViewportSize!.Width} px:\n{string.Join('\n', flaws)}");
    }

    public async ValueTask DisposeAsync()
    {
        var problems = _problems.Where(problem => !_expected.Any(problem.Contains)).ToList();
        _problems.Clear();

        // The page of no robot costs next to nothing to keep up, and going there drops all that the last page held.
        await (IsKept ? GoAsync("robots/nobody") : Page.CloseAsync());
        await Page.Context.ClearCookiesAsync();
        Assert.True(problems.Count == 0, string.Join('\n', problems));
    }

    private async Task ActAsDeviceAsync(int width, bool isDark)
    {
        await ResizeAsync(width);
        await Page.EmulateMediaAsync(new() { ColorScheme = isDark ? ColorScheme.Dark : ColorScheme.Light });
    }

    private bool IsForeign(string url) =>
        !url.StartsWith("data:", StringComparison.Ordinal) && new Uri(url).Authority != _home.Authority;

    private void Note(bool isProblem, string text)
    {
        if (isProblem)
        {
            _problems.Enqueue(text);
        }
    }
}
