using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.Dashboard.Access;

/// <summary>Trades a token for a cookie, and back. The guard has already refused every other origin.</summary>
internal static class SignInEndpoints
{
    private const int LongestFormBytes = 4096;

    public static void Map(IEndpointRouteBuilder app)
    {
        // Signing in is the way to the stop button, so no limit may bar it.
        app.MapGet(Browsers.SignInPath, ShowAsync).WithMetadata(NeedsAttribute.Nothing(isVital: true));
        app.MapPost(Browsers.SignInPath, SignInAsync).WithMetadata(NeedsAttribute.Nothing(isVital: true));

        // Also for a browser whose token has been revoked, which still has a cookie to be rid of.
        app.MapPost("/sign-out", SignOutAsync).WithMetadata(NeedsAttribute.Nothing());
    }

    /// <summary>A path of this site, or else its first page. Anything more would let a link lead elsewhere.</summary>
    public static string LocalPath(string? to) =>
        to is ['/', not '/', ..]
        && to.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '-' or '_' or '.' or '%')
        && !to.Contains(TokenText.Prefix, StringComparison.Ordinal)
            ? to
            : "/";

    private static Task ShowAsync(HttpContext context)
    {
        var to = LocalPath(context.Request.Query["to"]);
        return Caller.Of(context) is not null
            ? GoAsync(context, to)
            : PageAsync(context, to, Browsers.HasCookie(context) ? BrowsersOf(context).Find(context).Denial : null);
    }

    private static async Task SignInAsync(HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = LongestFormBytes;
        IFormCollection form;
        try
        {
            form = context.Request.HasFormContentType ? await context.Request.ReadFormAsync() : FormCollection.Empty;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            context.Response.StatusCode =
                (error as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status400BadRequest;
            await PageAsync(context, "/", Denial.Unknown);
            return;
        }

        var (caller, denial) = context.RequestServices.GetRequiredService<Gate>().Check(context, $"{form["token"]}");
        if (caller is null)
        {
            context.Response.StatusCode = denial!.HttpStatus;
            await PageAsync(context, LocalPath(form["to"]), denial);
            return;
        }

        BrowsersOf(context).Admit(context, caller);
        await GoAsync(context, LocalPath(form["to"]));
    }

    private static Task SignOutAsync(HttpContext context)
    {
        BrowsersOf(context).Dismiss(context);
        return GoAsync(context, Browsers.SignInPath);
    }

    private static Browsers BrowsersOf(HttpContext context) => context.RequestServices.GetRequiredService<Browsers>();

    private static Task GoAsync(HttpContext context, string path)
    {
        context.Response.StatusCode = StatusCodes.Status303SeeOther;
        context.Response.Headers.Location = path;
        return Task.CompletedTask;
    }

    private static Task PageAsync(HttpContext context, string to, Denial? problem)
    {
        context.Response.Headers.CacheControl = "no-store";
        return new RazorComponentResult<SignInPage>(new { To = to, Problem = problem?.Text }).ExecuteAsync(context);
    }
}
