using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Supervisor.Access;

/// <summary>
/// The browsers that are signed in. A cookie holds a secret of its own and not the token, so signing out really ends
/// it. Their hashes are kept in the data folder, so that a restart takes nobody's stop button away.
/// </summary>
internal sealed partial class Browsers
{
    public const string SignInPath = "/sign-in";
    public const string FileName = "browsers.json";

    private readonly Lock _gate = new();
    private readonly Lock _saving = new();
    private readonly List<SignIn> _signIns;
    private readonly Keyring _keyring;
    private readonly AccessLimits _limits;
    private readonly TimeProvider _clock;
    private readonly ILogger _log;
    private readonly string _path;

    public Browsers(
        Keyring keyring, SupervisorOptions options, AccessLimits limits, TimeProvider clock, ILogger<Browsers> log)
    {
        (_keyring, _limits, _clock, _log) = (keyring, limits, clock, log);
        _path = Path.Combine(options.DataFolder, FileName);
        _signIns = Load();
    }

    public static bool HasCookie(HttpContext context) => context.Request.Cookies.ContainsKey(CookieName(context));

    public void Admit(HttpContext context, Caller caller)
    {
        var secret = TokenText.Draw();
        var (earlier, now) = (CookieHash(context), _clock.GetUtcNow());
        lock (_gate)
        {
            End(each => each.Cookie == earlier || each.Until <= now);
            var surplus = _signIns.Where(each => each.Token == caller.Hash).SkipLast(_limits.Browsers - 1).ToList();
            End(surplus.Contains);
            _signIns.Add(new SignIn(TokenText.Hash(secret), caller.Hash, now + _limits.SignedInFor));
        }

        Save();
        context.Response.Cookies.Append(CookieName(context), secret, Cookie(_limits.SignedInFor));
    }

    public void Dismiss(HttpContext context)
    {
        var cookie = CookieHash(context);
        lock (_gate)
        {
            End(each => each.Cookie == cookie);
        }

        Save();
        context.Response.Cookies.Delete(CookieName(context), Cookie(null));
    }

    /// <summary>Who is at this browser, or why nobody is.</summary>
    public (Caller? Caller, Denial? Denial) Find(HttpContext context)
    {
        var (cookie, now) = (CookieHash(context), _clock.GetUtcNow());
        lock (_gate)
        {
            End(each => each.Until <= now);
            return _signIns.Find(each => each.Cookie == cookie) is not { } signIn ? (null, Denial.SignedOut)
                : _keyring.Find(signIn.Token) is { } caller ? (signIn.As(caller), null)
                : (null, _keyring.WhyNot(signIn.Token));
        }
    }

    // Browsers share cookies among a host's ports, and two supervisors may share a host.
    private static string CookieName(HttpContext context) => $"__Host-segbot-{context.Connection.LocalPort}";

    private static string CookieHash(HttpContext context) =>
        TokenText.Hash(context.Request.Cookies[CookieName(context)] ?? "");

    private static CookieOptions Cookie(TimeSpan? age) =>
        new() { Secure = true, HttpOnly = true, SameSite = SameSiteMode.Strict, Path = "/", MaxAge = age };

    private void End(Predicate<SignIn> isOver)
    {
        _signIns.FindAll(isOver).ForEach(each => each.End());
        _signIns.RemoveAll(isOver);
    }

    private List<SignIn> Load()
    {
        try
        {
            var saved = File.Exists(_path) ? JsonSerializer.Deserialize<SignIn?[]>(File.ReadAllBytes(_path)) : null;
            return [.. (saved ?? []).OfType<SignIn>().Where(each => each is { Cookie: not null, Token: not null })];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            LogLost(_path, error.Message);
            return [];
        }
    }

    /// <summary>Not under the lock that a stop needs: a disk can be slow.</summary>
    private void Save()
    {
        lock (_saving)
        {
            byte[] content;
            lock (_gate)
            {
                content = JsonSerializer.SerializeToUtf8Bytes(_signIns);
            }

            try
            {
                // First, so that a full disk cannot leave a file in which a browser is still signed in.
                File.Delete(_path);
                PrivateFile.Replace(_path, content);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                LogLost(_path, error.Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Browsers must sign in again after a restart: {Path} is of no use. {Cause}")]
    private partial void LogLost(string path, string cause);

    /// <param name="Cookie">The hash of the browser's secret.</param>
    /// <param name="Token">The hash of the token that it signed in with.</param>
    private sealed record SignIn(string Cookie, string Token, DateTimeOffset Until)
    {
        private CancellationTokenSource? _end;

        public Caller As(Caller caller)
        {
            // The token may have been out of force for a while, as when its file could not be read.
            _end = _end is { IsCancellationRequested: false }
                ? _end
                : CancellationTokenSource.CreateLinkedTokenSource(caller.Ended);
            return caller with { Ended = _end.Token };
        }

        public void End() => _ = _end?.CancelAsync();
    }
}
