using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts.Access;

namespace SegmentRobot.Supervisor.Access;

/// <summary>
/// Sees every request to a site's API and dashboard before its body is read, and lets in only what a rule allows.
/// </summary>
internal sealed partial class Gate(
    Keyring keyring, Browsers browsers, Allowances allowances, Lobby lobby, ILogger<Gate> log)
{
    private const string Scheme = "Bearer ";

    /// <summary>The time that a stream gets to tell its client why it ends, before it is cut.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var endpoint = context.GetEndpoint() as RouteEndpoint;
        var rule = endpoint is null ? null : Rules.For(endpoint);
        var (caller, denial) = Identify(context);
        if (!Denial.IsGrpc(context.Request)
            && context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } body)
        {
            body.MaxRequestBodySize = AccessLimits.RequestBytes;
        }

        if (caller is not null)
        {
            context.User = caller.ToUser();
            denial = Judge(context, caller, endpoint, rule);
        }
        else if (rule is { Least: null })
        {
            denial = rule.IsVital ? null : allowances.Spend(context.Connection.RemoteIpAddress);
        }

        if (denial is not null)
        {
            await RefuseAsync(context, denial);
        }
        else if (caller is null || rule is { IsVital: true } or { Least: null })
        {
            await next(context);
        }
        else
        {
            using var place = allowances.Begin(caller);
            await (place.IsAcquired ? ServeAsync(context, caller, next) : allowances.TooManyCalls.WriteAsync(context));
        }
    }

    /// <summary>Whose token this is, or why it is nobody's.</summary>
    public (Caller? Caller, Denial? Denial) Check(HttpContext context, string token)
    {
        var (hash, from) = (TokenText.Hash(token.Trim()), context.Connection.RemoteIpAddress);
        if (keyring.Find(hash) is { } caller)
        {
            return (caller, null);
        }

        if (allowances.Fail(from) is { } limit)
        {
            return (null, limit);
        }

        var denial = keyring.WhyNot(hash);
        LogFailure($"{from}", denial.Text);
        return (null, denial);
    }

    private static Task RefuseAsync(HttpContext context, Denial denial)
    {
        var request = context.Request;
        if (denial.Code == StatusCode.Unauthenticated
            && HttpMethods.IsGet(request.Method)
            && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal))
        {
            // Only a page's path comes along. A query is not repeated: someone may have put a token in it.
            var page = context.GetEndpoint() is null ? "/" : TokenText.Hide(request.Path.ToUriComponent());
            context.Response.Redirect(Browsers.SignInPath + (page == "/" ? "" : QueryString.Create("to", page).Value));
            return Task.CompletedTask;
        }

        return denial.WriteAsync(context);
    }

    /// <summary>A stream or a circuit lasts no longer than the right to open it.</summary>
    private static async Task ServeAsync(HttpContext context, Caller caller, RequestDelegate next)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, caller.Ended);
        using var overdue = new CancellationTokenSource();
        var grace = Denial.IsGrpc(context.Request) ? Grace : TimeSpan.Zero;
        await using var cut = overdue.Token.Register(context.Abort);
        await using var warning = caller.Ended.Register(() => overdue.CancelAfter(grace));
        context.RequestAborted = over.Token;
        await next(context);
    }

    // gRPC takes no cookie, so nothing that a page can be made to send is a call.
    private (Caller?, Denial?) Identify(HttpContext context) =>
        context.Request.Headers.Authorization is [{ } header]
        && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) ? Check(context, header[Scheme.Length..])
        : Browsers.HasCookie(context) && !Denial.IsGrpc(context.Request) ? browsers.Find(context)
        : (null, Denial.NoToken);

    private Denial? Judge(HttpContext context, Caller caller, RouteEndpoint? endpoint, NeedsAttribute? rule)
    {
        var lack = rule?.Least is { } least ? caller.Lacks(least) : null;

        // The stop button needs the scripts, which are open to all.
        var isVital = rule is { IsVital: true } or { Least: null } && lack is null;
        var crowding = context.Features.Get<Visit>() is { } visit ? lobby.Seat(visit, caller.Name, isVital) : null;
        if (!isVital && (crowding ?? allowances.Spend(caller)) is { } limit)
        {
            return limit;
        }

        if (lack is not null)
        {
            LogRefusal(endpoint!.RoutePattern.RawText, lack);
            return new Denial(StatusCode.PermissionDenied, lack);
        }

        return endpoint is null ? Denial.NotFound : rule is null ? Denial.NoRule : null;
    }

    [LoggerMessage(LogLevel.Warning, "A token from {Address} is refused. {Reason}")]
    private partial void LogFailure(string address, string reason);

    [LoggerMessage(LogLevel.Warning, "{Route} is refused. {Reason}")]
    private partial void LogRefusal(string? route, string reason);
}
