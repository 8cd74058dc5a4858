using Grpc.Core;
using Grpc.Core.Interceptors;
using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Api;

/// <summary>Gives bad input and refusals their gRPC status, with the message that was written for the person.</summary>
internal sealed class ErrorInterceptor : Interceptor
{
    /// <summary>Names the supervisor that a refused request should be put to.</summary>
    public const string OwnerTrailer = "segbot-owner";

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception error) when (Translate(error) is { } translated)
        {
            throw translated;
        }
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            await continuation(request, responseStream, context);
        }
        catch (Exception error) when (Translate(error) is { } translated)
        {
            throw translated;
        }
    }

    private static RpcException? Translate(Exception error) => error switch
    {
        InputException => new RpcException(new(StatusCode.InvalidArgument, error.Message)),
        RefusalException { Owner: { } owner } => new RpcException(
            new(StatusCode.FailedPrecondition, error.Message), new Metadata { { OwnerTrailer, owner.Server } }),
        RefusalException => new RpcException(new(StatusCode.FailedPrecondition, error.Message)),
        JournalException => new RpcException(
            new(StatusCode.FailedPrecondition, $"The journal cannot be read now ({error.Message}). Try again.")),
        OperationCanceledException => new RpcException(new(StatusCode.Cancelled, "The call was ended.")),
        _ => null,
    };
}
