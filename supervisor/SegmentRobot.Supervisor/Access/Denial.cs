using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace SegmentRobot.Supervisor.Access;

/// <summary>Why a request is not let in, in a sentence that never holds anything that the client sent.</summary>
internal sealed record Denial(StatusCode Code, string Text)
{
    public static readonly Denial NoToken = new(
        StatusCode.Unauthenticated, "This supervisor needs a token. Sign in with yours.");

    public static readonly Denial SignedOut = new(
        StatusCode.Unauthenticated, "This browser is no longer signed in. Sign in again.");

    public static readonly Denial Unknown = new(
        StatusCode.Unauthenticated, "That is no token of this site. Check that all of it was copied.");

    public static readonly Denial Revoked = new(
        StatusCode.Unauthenticated, "This token has been revoked. Ask whoever runs the site for a new one.");

    public static readonly Denial Unreadable = new(
        StatusCode.Unauthenticated, "The supervisor cannot read its tokens. Its log says what to mend.");

    public static readonly Denial NoRule = new(
        StatusCode.PermissionDenied, "No role has been given this call, so it is refused to everyone.");

    public static readonly Denial NotFound = new(StatusCode.Unimplemented, "There is nothing at this address.");

    public int HttpStatus => Code switch
    {
        StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
        StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
        StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
        _ => StatusCodes.Status404NotFound,
    };

    public static Denial Limit(string text) => new(StatusCode.ResourceExhausted, text);

    public static bool IsGrpc(HttpRequest request) =>
        HttpProtocol.IsHttp2(request.Protocol)
        && request.ContentType?.StartsWith("application/grpc", StringComparison.Ordinal) == true;

    /// <summary>Answers as gRPC does, or with the JSON that the dashboard's script shows to the person.</summary>
    public Task WriteAsync(HttpContext context)
    {
        var response = context.Response;
        if (IsGrpc(context.Request))
        {
            response.ContentType = "application/grpc";
            response.Headers.GrpcStatus = $"{(int)Code}";
            response.Headers.GrpcMessage = Uri.EscapeDataString(Text);
            return Task.CompletedTask;
        }

        response.StatusCode = HttpStatus;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.WWWAuthenticate = Code == StatusCode.Unauthenticated ? "Bearer" : null;
        response.Headers.RetryAfter = Code == StatusCode.ResourceExhausted ? "1" : null;
        return response.WriteAsJsonAsync(new { refused = Text });
    }
}
