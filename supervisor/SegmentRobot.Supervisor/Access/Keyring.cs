using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Contracts.Files;

namespace SegmentRobot.Supervisor.Access;

/// <summary>
/// The tokens that a running supervisor accepts. It looks at the file before every answer, so a change counts from the
/// next call, and in between, for the sake of streams. A file that cannot be read counts as empty: nobody can then
/// hold a lease, so the robots stand.
/// </summary>
internal sealed partial class Keyring : IDisposable
{
    /// <summary>Under this name <c>segbot demo</c> calls its own API.</summary>
    public const string OwnName = "The demo";

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(100);

    private readonly Lock _gate = new();
    private readonly Dictionary<string, (Caller Caller, CancellationTokenSource End)> _live = [];
    private readonly Dictionary<string, Caller> _own = [];
    private readonly TokenFile _file;
    private readonly ILogger _log;
    private readonly Timer _timer;
    private HashSet<string> _revoked = [];
    private (long Length, DateTime Written)? _seen;
    private string? _problem;

    public Keyring(TokenFile file, ILogger<Keyring> log)
    {
        (_file, _log) = (file, log);
        _timer = new Timer(_ => Refresh(), null, TimeSpan.Zero, Period);
    }

    /// <summary>Raised before any call is answered by the new file.</summary>
    public event Action<Caller>? Withdrawn;

    /// <summary>A token for this process's own use. It is in no file, and ends with the process.</summary>
    public string IssueOwn(Role role)
    {
        var secret = TokenText.Draw();
        var caller = new Caller(OwnName, role, TokenText.Hash(secret), CancellationToken.None);
        lock (_gate)
        {
            _own[caller.Hash] = caller;
        }

        return secret;
    }

    public Caller? Find(string hash)
    {
        lock (_gate)
        {
            Refresh();
            return _live.GetValueOrDefault(hash).Caller ?? _own.GetValueOrDefault(hash);
        }
    }

    /// <summary>Why <see cref="Find"/> has found nobody.</summary>
    public Denial WhyNot(string hash)
    {
        lock (_gate)
        {
            return _problem is not null ? Denial.Unreadable : _revoked.Contains(hash) ? Denial.Revoked : Denial.Unknown;
        }
    }

    public void Dispose() => _timer.Dispose();

    private void Refresh()
    {
        lock (_gate)
        {
            var stamp = Stamp();
            if (stamp == _seen && _problem is null)
            {
                return;
            }

            _seen = stamp;
            var tokens = ReadOrNone().ToLookup(token => token.Revoked is null);
            var valid = tokens[true].ToDictionary(token => token.Hash);
            _revoked = [.. tokens[false].Select(token => token.Hash)];
            foreach (var (hash, (caller, end)) in _live)
            {
                if (!valid.TryGetValue(hash, out var kept) || (kept.Name, kept.Role) != (caller.Name, caller.Role))
                {
                    _live.Remove(hash);
                    Withdrawn?.Invoke(caller);
                    LogWithdrawn(caller.Name);

                    // What waits for this runs on another thread, and not under the lock.
                    _ = end.CancelAsync();
                }
            }

            foreach (var token in valid.Values.Where(token => !_live.ContainsKey(token.Hash)))
            {
                var end = new CancellationTokenSource();
                _live[token.Hash] = (new Caller(token.Name, token.Role, token.Hash, end.Token), end);
            }
        }
    }

    /// <summary>A fleet may share the file through a link, whose own length and time never change.</summary>
    private (long, DateTime) Stamp()
    {
        try
        {
            var file = new FileInfo(_file.Path);
            file = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
            return (file.Length, file.LastWriteTimeUtc);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }

    private IReadOnlyList<IssuedToken> ReadOrNone()
    {
        try
        {
            (var tokens, _problem) = (_file.Read(), null);
            return tokens;
        }
        catch (InvalidFileException error)
        {
            if (_problem != error.Message)
            {
                LogUnreadable(_problem = error.Message);
            }

            return [];
        }
    }

    [LoggerMessage(LogLevel.Warning, "The token of {Name} is no longer accepted.")]
    private partial void LogWithdrawn(string name);

    [LoggerMessage(LogLevel.Error, "Nobody can sign in. {Problem}")]
    private partial void LogUnreadable(string problem);
}
