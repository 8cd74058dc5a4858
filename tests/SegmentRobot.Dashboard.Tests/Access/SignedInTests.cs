using System.Text.RegularExpressions;
using Microsoft.Playwright;
using SegmentRobot.Dashboard.Tests.Harness;
using SegmentRobot.Supervisor.Access;
using static Microsoft.Playwright.Assertions;

namespace SegmentRobot.Dashboard.Tests.Access;

/// <summary>The dashboard at a site, in a browser and over TLS.</summary>
[Collection(Site.Name)]
public sealed partial class SignedInTests(Site site) : IAsyncLifetime
{
    private LiveStation _live = null!;
    private IBrowserContext _profile = null!;

    private TokenFile Tokens => _live.Service<TokenFile>();

    public async Task InitializeAsync() =>
        (_live, _profile) = (await LiveStation.StartAsync(hasSite: true), await site.NewProfileAsync());

    public async Task DisposeAsync()
    {
        await _profile.DisposeAsync();
        await _live.DisposeAsync();
    }

    [Fact]
    public async Task Each_role_gets_its_own_controls_and_no_others_until_it_signs_out_or_is_revoked()
    {
        await using var tab = await Tab.OpenAsync(_profile, _live.Page("drive"), 1440, isDark: false, async page =>
        {
            await page.GotoAsync($"{_live.Page("drive")}");
            await SignInAsync(page, "a guess");
            await Expect(page.GetByRole(AriaRole.Alert)).ToHaveTextAsync(Denial.Unknown.Text);
            await SignInAsync(page, Tokens.Issue("Vi", Role.Viewer));
            await page.WaitForURLAsync($"{_live.Page("drive")}");
        });
        tab.Tolerate("401");
        var mark = _live.Mark;

        await AsViewerAsync(tab);
        await tab["button.person"].ClickAsync();
        await tab.AuditAsync("site-viewer");
        await tab.Button("Sign out").ClickAsync();
        await AsOperatorAsync(tab);

        // A revocation closes the circuit, and the page then says why.
        tab.Tolerate("onnection");
        Tokens.Revoke("Otto");
        await Expect(tab["#problem"]).ToHaveTextAsync(Denial.Revoked.Text);
        await tab.AuditAsync("site-sign-in");

        await SignInAsync(tab.Page, Tokens.Issue("Eng", Role.Engineer));
        await tab["[data-fault]"].First.ClickAsync();
        await Wait.UntilAsync(() => _live.EventsAfter(mark).Any(entry => entry.Kind == "injection"), () => "the fault");
        await Expect(tab["#role-note"]).ToHaveCountAsync(0);

        Assert.Equal(
            ["Emergency stop by Vi.", "Otto acknowledges", "Otto resumes.", "Eng injects"],
            _live.EventsAfter(mark)
                .Select(entry => Deed().Match(entry.Text).Value)
                .Where(deed => deed.Length > 0));
    }

    [GeneratedRegex(@".*\b(Vi|Otto|Eng)\b ?\S*")]
    private static partial Regex Deed();

    private static async Task SignInAsync(IPage page, string token)
    {
        await page.GetByLabel("Your token").FillAsync(token);
        await page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Enables a disabled control in the page, uses it, and finds that the server refuses it too.</summary>
    private static async Task IsRefusedAsync(Tab tab, ILocator control, string role, Func<Task>? use = null)
    {
        await Expect(control).ToBeDisabledAsync();
        await Expect(tab["#role-note"]).ToContainTextAsync($"needs {role}");
        await control.EvaluateAsync("""
            control => {
                segbot.tell("");
                [control, control.closest("fieldset")].forEach(each => each?.removeAttribute("disabled"));
            }
            """);
        await (use?.Invoke() ?? control.DispatchEventAsync("click"));
        await Expect(tab.Notice).ToContainTextAsync($"This needs {role}");
    }

    private async Task AsViewerAsync(Tab tab)
    {
        await Expect(tab[".helm :is(button, input):enabled"]).ToHaveCountAsync(0);
        await tab["#stop"].ClickAsync();
        await IsRefusedAsync(tab, tab.Button("Resume"), "an operator");

        await GoAsync(tab, "alarms");
        await IsRefusedAsync(tab, tab["[data-alarm=emergency-stop] button.primary"], "an operator");
        await IsRefusedAsync(
            tab, tab.Button("It is mended"), "an operator", () => tab["form:has(select)"].DispatchEventAsync("submit"));
        await GoAsync(tab, "drive");
    }

    private async Task AsOperatorAsync(Tab tab)
    {
        await SignInAsync(tab.Page, Tokens.Issue("Otto", Role.Operator));
        await tab.UntilLiveAsync();
        await GoAsync(tab, "alarms");
        await tab["[data-alarm=emergency-stop] button.primary"].ClickAsync();
        await Expect(tab.Notice).ToContainTextAsync("acknowledged");
        await GoAsync(tab, "drive");
        await tab.Button("Resume").ClickAsync();

        await GoAsync(tab, "firmware");
        var upload = tab.Page.GetByLabel("Intel HEX file");
        await IsRefusedAsync(tab, upload, "an engineer", () =>
            upload.SetInputFilesAsync(new FilePayload { Name = "app.hex", MimeType = "text/plain", Buffer = [58] }));
        await GoAsync(tab, "bench");
        await tab.CheckLayoutAsync("site-operator");
        await IsRefusedAsync(tab, tab["[data-fault]"].First, "an engineer");
    }

    private Task GoAsync(Tab tab, string page) => tab.GoAsync(_live.Page(page).AbsolutePath);
}
