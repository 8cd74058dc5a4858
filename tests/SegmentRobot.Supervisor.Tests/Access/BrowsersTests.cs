using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.Supervisor.Tests.Access;

public sealed class BrowsersTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly AccessLimits _limits = new() { Browsers = 2 };
    private readonly Calendar _calendar = new();
    private readonly Keyring _keyring;
    private readonly Caller _ada;

    public BrowsersTests()
    {
        var file = new TokenFile(_folder.Root);
        _keyring = new Keyring(file, NullLogger<Keyring>.Instance);
        _ada = _keyring.Find(TokenText.Hash(file.Issue("ada", Role.Viewer)))!;
    }

    private string Saved => _folder.PathOf(Browsers.FileName);

    public void Dispose()
    {
        _keyring.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void A_restart_signs_nobody_out_and_nobody_in()
    {
        var browsers = Start();
        var (staying, leaving) = (SignIn(browsers), SignIn(browsers));
        browsers.Dismiss(leaving);

        Assert.Equal("ada", Start().Find(staying).Caller?.Name);
        Assert.Equal(Denial.SignedOut, Start().Find(leaving).Denial);
        Assert.DoesNotContain(staying.Request.Cookies.Single().Value, File.ReadAllText(Saved));
    }

    [Fact]
    public void A_sign_in_ends_after_its_time_or_when_too_many_follow_it()
    {
        var browsers = Start();
        var first = browsers.Find(SignIn(browsers)).Caller!;
        var second = SignIn(browsers);
        Assert.False(first.Ended.IsCancellationRequested);
        SignIn(browsers);
        Assert.True(first.Ended.IsCancellationRequested);

        _calendar.Now += _limits.SignedInFor - TimeSpan.FromSeconds(1);
        Assert.NotNull(browsers.Find(second).Caller);
        _calendar.Now += TimeSpan.FromSeconds(1);
        Assert.Equal(Denial.SignedOut, browsers.Find(second).Denial);
    }

    [Theory]
    [InlineData("")]
    [InlineData("[{\"Cookie\":")]
    [InlineData("[null, {}]")]
    public void A_damaged_list_costs_only_a_new_sign_in(string content)
    {
        File.WriteAllText(Saved, content);
        var browsers = Start();
        Assert.Equal("ada", browsers.Find(SignIn(browsers)).Caller?.Name);
    }

    private Browsers Start() =>
        new(_keyring, new([], _folder.Root, null, 0, 0, 0), _limits, _calendar, NullLogger<Browsers>.Instance);

    /// <summary>Returns the browser's next request.</summary>
    private DefaultHttpContext SignIn(Browsers browsers)
    {
        var (first, next) = (new DefaultHttpContext(), new DefaultHttpContext());
        browsers.Admit(first, _ada);
        next.Request.Headers.Cookie = first.Response.Headers.SetCookie.ToString().Split(';')[0];
        return next;
    }

    private sealed class Calendar : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
