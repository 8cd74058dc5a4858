using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Grpc.Core.Interceptors;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Access;

/// <summary>
/// Puts the name on the token in the place of any that a request claims, so that no service can journal another.
/// </summary>
internal sealed class CallerInterceptor(LeaseWarden warden, Keyring keyring) : Interceptor
{
    public static IEnumerable<FieldDescriptor> NameFields(MessageDescriptor request) =>
        request.Fields.InDeclarationOrder().Where(field => field.Name is "person" or "holder");

    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        var caller = Sign(request, context);
        var objection = request switch
        {
            RenewRequest renewal => warden.Objection(caller, renewal.Robot, renewal.Id),
            ReleaseRequest release => warden.Objection(caller, release.Robot, release.Id),
            _ => null,
        };
        return objection is null
            ? continuation(request, context)
            : throw new RpcException(new(StatusCode.PermissionDenied, objection));
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation)
    {
        var caller = Sign(request, context);
        try
        {
            await continuation(request, responseStream, context);
        }
        catch (OperationCanceledException) when (caller.Ended.IsCancellationRequested)
        {
            var denial = keyring.WhyNot(caller.Hash);
            throw new RpcException(new(denial.Code, denial.Text));
        }
    }

    private static Caller Sign(object request, ServerCallContext context)
    {
        var caller = Caller.Of(context.GetHttpContext())
            ?? throw new RpcException(new(Denial.NoToken.Code, Denial.NoToken.Text));
        var message = (IMessage)request;
        foreach (var field in NameFields(message.Descriptor))
        {
            field.Accessor.SetValue(message, caller.Name);
        }

        return caller;
    }
}
