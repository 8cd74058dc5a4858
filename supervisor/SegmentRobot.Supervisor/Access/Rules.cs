using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace SegmentRobot.Supervisor.Access;

/// <summary>Who may make which call. An endpoint that is not listed carries its own rule, or is refused.</summary>
internal static class Rules
{
    private static readonly NeedsAttribute Viewer = new(Role.Viewer);
    private static readonly NeedsAttribute Operator = new(Role.Operator);
    private static readonly NeedsAttribute Engineer = new(Role.Engineer);

    private static readonly Dictionary<string, NeedsAttribute> ByRoute = new()
    {
        ["segbot.v1.Supervision/GetStatus"] = Viewer,
        ["segbot.v1.Supervision/GetStatusJson"] = Viewer,
        ["segbot.v1.Supervision/Watch"] = Viewer,
        ["segbot.v1.Supervision/ListIncidents"] = Viewer,
        ["segbot.v1.Supervision/Stop"] = new(Role.Viewer) { IsVital = true },
        ["segbot.v1.Supervision/Lay"] = Operator,
        ["segbot.v1.Supervision/Drive"] = Operator,
        ["segbot.v1.Supervision/Retrieve"] = Operator,
        ["segbot.v1.Supervision/RenewLease"] = new(Role.Operator) { IsVital = true },
        ["segbot.v1.Supervision/ReleaseLease"] = new(Role.Operator) { IsVital = true },
        ["segbot.v1.Supervision/Resume"] = Operator,
        ["segbot.v1.Supervision/Repair"] = Operator,
        ["segbot.v1.Supervision/Flash"] = Engineer,
        ["segbot.v1.Annunciator/ListAlarms"] = Viewer,
        ["segbot.v1.Annunciator/Acknowledge"] = Operator,
        ["segbot.v1.Annunciator/Shelve"] = Operator,
        ["segbot.v1.Annunciator/Unshelve"] = Operator,
        ["segbot.v1.Annunciator/Annotate"] = Operator,
        ["segbot.v1.Historian/DescribeHistory"] = Viewer,
        ["segbot.v1.Historian/ReadHistory"] = Viewer,
        ["segbot.v1.Historian/GetPastStatus"] = Viewer,
        ["segbot.v1.Injection/ListFaults"] = Viewer,
        ["segbot.v1.Injection/Inject"] = Engineer,
        ["segbot.v1.Injection/Clear"] = Engineer,
        ["segbot.v1.Reception/Identify"] = Viewer,
        ["grpc.health.v1.Health/Check"] = Viewer,
        ["grpc.health.v1.Health/List"] = Viewer,
        ["grpc.health.v1.Health/Watch"] = Viewer,
        ["grpc.reflection.v1.ServerReflection/ServerReflectionInfo"] = Viewer,
        ["grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"] = Viewer,
        ["healthz"] = Viewer,
        ["_framework/opaque-redirect"] = Viewer,
    };

    public static NeedsAttribute? For(Endpoint endpoint) =>
        endpoint.Metadata.GetMetadata<NeedsAttribute>() ?? (endpoint as RouteEndpoint)?.RoutePattern switch
        {
            // gRPC's own stand-ins, which only answer that there is no such call.
            { Parameters: [.., { Name: "unimplementedMethod" }] } => Viewer,
            { RawText: { } route } => ByRoute.GetValueOrDefault(route.Trim('/')),
            _ => null,
        };
}
