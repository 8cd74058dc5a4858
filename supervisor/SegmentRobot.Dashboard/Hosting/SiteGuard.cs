using Microsoft.AspNetCore.Http;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Dashboard.Hosting;

/// <summary>
/// Keeps other sites out, and the page in. Any page that the operator has open may send requests to loopback, under
/// its own origin or under a name of its own that it points there.
/// </summary>
internal sealed class SiteGuard(Site? site)
{
    /// <summary>Style attributes place the parts of the drawings. They cannot load or run anything.</summary>
    private readonly string _contentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; font-src 'self'; " +
        "img-src 'self' data:; connect-src 'self'; base-uri 'self'; " +
        $"form-action '{(site is null ? "none" : "self")}'; frame-ancestors 'none'";

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (Denial.IsGrpc(context.Request))
        {
            return next(context);
        }

        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = _contentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        if (Objection(context.Request) is not { } objection)
        {
            return next(context);
        }

        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync(objection);
    }

    private bool IsOurs(string host) =>
        Loopback.Is(host) || site?.Hosts.Contains(host, StringComparer.OrdinalIgnoreCase) == true;

    // The port may be any, so that a tunnel can bring the page to a tablet.
    private string? Objection(HttpRequest request) =>
        !IsOurs(request.Host.Host.Trim('[', ']'))
            ? "This supervisor does not answer to that host name. " +
                $"Open it {(site is null ? "as 127.0.0.1 or localhost" : "by one that is in its site.yaml")}.\n"
        : request.Headers.Origin is { Count: > 0 } origin
            && !string.Equals(origin, $"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase)
            ? "This request comes from another site's page. Open the dashboard itself.\n"
        : null;
}
