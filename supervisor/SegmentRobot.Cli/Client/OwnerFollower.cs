using Grpc.Core;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Api;

namespace SegmentRobot.Cli.Client;

/// <summary>
/// Puts each call to the supervisor that owns the robot. One that does not own it refuses before it has done anything,
/// and names the owner; the call is then made again there, as are all later ones.
/// </summary>
/// <param name="open">Checks the server's certificate before it sends a token.</param>
internal sealed class OwnerFollower(Uri first, Func<Uri, CallInvoker> open) : CallInvoker
{
    /// <summary>While a robot changes hands, two supervisors may each name the other.</summary>
    private const int MostReferrals = 3;

    private volatile Line _current = new(first, open(first));

    /// <summary>Where calls go now.</summary>
    public Uri Server => _current.Server;

    /// <summary>Never from TLS to none, and without TLS never off this machine.</summary>
    public static bool MayFollow(Uri from, Uri to) => to.Scheme == from.Scheme
        && (to.Scheme == Uri.UriSchemeHttps || (Loopback.Is(from.IdnHost) && Loopback.Is(to.IdnHost)));

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request)
    {
        for (var referrals = 0; ; referrals++)
        {
            try
            {
                return _current.Invoker.BlockingUnaryCall(method, host, options, request);
            }
            catch (RpcException refusal) when (OwnerIn(refusal, referrals) is { } owner)
            {
                Follow(owner);
            }
        }
    }

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request)
    {
        var call = Begin();
        var answer = AskAsync(() => call.ResponseAsync, () => call = Begin());
        return new(
            answer, call.ResponseHeadersAsync, () => call.GetStatus(), () => call.GetTrailers(), () => call.Dispose());

        AsyncUnaryCall<TResponse> Begin() => _current.Invoker.AsyncUnaryCall(method, host, options, request);
    }

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request)
    {
        var call = Begin();
        var reader = new Reader<TResponse>(this, () => call.ResponseStream, () => call = Begin());
        return new(
            reader, call.ResponseHeadersAsync, () => call.GetStatus(), () => call.GetTrailers(), () => call.Dispose());

        AsyncServerStreamingCall<TResponse> Begin() =>
            _current.Invoker.AsyncServerStreamingCall(method, host, options, request);
    }

    // What a client has streamed cannot be sent again.
    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options) =>
        _current.Invoker.AsyncClientStreamingCall(method, host, options);

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options) =>
        _current.Invoker.AsyncDuplexStreamingCall(method, host, options);

    private async Task<T> AskAsync<T>(Func<Task<T>> answer, Action again)
    {
        for (var referrals = 0; ; referrals++)
        {
            try
            {
                return await answer();
            }
            catch (RpcException refusal) when (OwnerIn(refusal, referrals) is { } owner)
            {
                Follow(owner);
                again();
            }
        }
    }

    private Uri? OwnerIn(RpcException refusal, int referrals) =>
        refusal.StatusCode == StatusCode.FailedPrecondition
        && referrals < MostReferrals
        && Uri.TryCreate(refusal.Trailers.GetValue(ErrorInterceptor.OwnerTrailer), UriKind.Absolute, out var owner)
        && MayFollow(Server, owner)
            ? owner
            : null;

    private void Follow(Uri owner) => _current = new Line(owner, open(owner));

    private sealed record Line(Uri Server, CallInvoker Invoker);

    /// <summary>Follows only until the first message, after which the call has had its effect.</summary>
    private sealed class Reader<T>(OwnerFollower follower, Func<IAsyncStreamReader<T>> stream, Action again)
        : IAsyncStreamReader<T>
    {
        private bool _hasBegun;

        public T Current => stream().Current;

        public async Task<bool> MoveNext(CancellationToken cancellationToken) => _hasBegun
            ? await stream().MoveNext(cancellationToken)
            : _hasBegun = await follower.AskAsync(() => stream().MoveNext(cancellationToken), again);
    }
}
