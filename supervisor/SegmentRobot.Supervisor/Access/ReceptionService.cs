using Grpc.Core;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Access;

/// <summary>Serves <c>access.proto</c>.</summary>
internal sealed class ReceptionService : Reception.ReceptionBase
{
    public override Task<Bearer> Identify(IdentifyRequest request, ServerCallContext context) =>
        Task.FromResult(Caller.Of(context.GetHttpContext()) is { } caller
            ? new Bearer { Name = caller.Name, Role = caller.Role.Name() }
            : new Bearer());
}
