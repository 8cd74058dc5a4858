using System.Net;
using System.Text.RegularExpressions;
using Google.Protobuf.Reflection;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Microsoft.AspNetCore.Routing;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.Cli.Tests.Access;

/// <summary>Each kind of caller against each call and each HTTP endpoint.</summary>
[Collection(SiteStation.Name)]
public sealed partial class RoleTableTests(SiteStation station)
{
    /// <summary>What needs more than a viewer. All else is a viewer's, unless it is <see cref="Open"/>.</summary>
    private static readonly Dictionary<Role, string[]> Reserved = new()
    {
        [Role.Operator] =
        [
            "Lay", "Drive", "Retrieve", "RenewLease", "ReleaseLease", "Resume", "Repair", "Acknowledge", "Shelve",
            "Unshelve", "Annotate", "Backup", "lay", "carry-on", "drive", "retrieve", "renew", "release",
        ],
        [Role.Engineer] = ["Inject", "Clear", "Flash"],
    };

    private static readonly string[] Open = ["/assets/{**name}", "/sign-in", "/sign-out"];
    private static readonly Marshaller<byte[]> Bytes = Marshallers.Create(bytes => bytes, bytes => bytes);

    public static TheoryData<string> Callers { get; } =
        ["viewer", "operator", "engineer", "no token", "revoked", "unknown token"];

    private static IEnumerable<MethodDescriptor> Methods =>
        from type in typeof(Supervision).Assembly.GetTypes()
        let service = type.GetProperty("Descriptor")?.GetValue(null) as ServiceDescriptor
        from method in service?.Methods ?? []
        select method;

    private IEnumerable<RouteEndpoint> Endpoints => station.Service<EndpointDataSource>().Endpoints
        .Cast<RouteEndpoint>().Where(endpoint => Route(endpoint) != SiteStation.Forgotten);

    [Fact]
    public void Every_endpoint_and_every_method_of_our_proto_files_has_a_rule()
    {
        Assert.Empty(Endpoints.Where(endpoint => Rules.For(endpoint) is null).Select(Route));
        Assert.Empty(
            Methods.Select(method => $"/{method.Service.FullName}/{method.Name}").Except(Endpoints.Select(Route)));
        Assert.Equal(Open, Endpoints.Where(each => Rules.For(each)!.Least is null).Select(Route).Distinct().Order());
    }

    [Fact]
    public void Every_command_has_a_field_for_the_name_and_only_a_stop_is_a_viewers()
    {
        var commands = Methods.Where(method => CallerInterceptor.NameFields(method.InputType).Any()).ToList();
        Assert.DoesNotContain(commands, method => method.IsClientStreaming);
        Assert.Equal(["Stop"], commands.Select(method => method.Name).Where(name => Least(name) == Role.Viewer));
        Assert.Empty(Methods.Except(commands).Select(method => method.Name).Where(name => Least(name) > Role.Viewer)
            .Except(["RenewLease", "ReleaseLease", "Backup"]));
    }

    [Fact]
    public async Task An_endpoint_with_no_rule_is_refused_even_to_an_engineer()
    {
        var answer = await (await station.SignInAsync(station.Hire(Role.Engineer).Token))
            .GetAsync(SiteStation.Forgotten);
        Assert.Equal(HttpStatusCode.Forbidden, answer.StatusCode);
        Assert.Contains("refused to everyone", await answer.Content.ReadAsStringAsync());
    }

    [Theory]
    [MemberData(nameof(Callers))]
    public async Task Each_call_admits_the_roles_that_it_should(string who)
    {
        var invoker = station.Connect(TokenOf(who)).Invoker;
        Revoke(who);
        var calls = Endpoints.Select(each => each.Metadata.GetMetadata<GrpcMethodMetadata>()?.Method).OfType<IMethod>();
        List<string> expected = [], found = [];
        foreach (var call in calls)
        {
            expected.Add($"{call.FullName}: {Verdict(who, call.Name)}");
            found.Add($"{call.FullName}: {await TryAsync(invoker, call)}");
        }

        Assert.Contains(found, line => line.StartsWith("/segbot.v1.Supervision/Stop", StringComparison.Ordinal));
        Assert.Equal(expected, found);
    }

    [Theory]
    [MemberData(nameof(Callers))]
    public async Task Each_page_and_endpoint_admits_the_roles_that_it_should(string who)
    {
        var browser = station.Browser();
        if (TokenOf(who) is { } token)
        {
            await browser.PostTokenAsync(token);
        }

        Revoke(who);
        List<string> expected = [], found = [];
        foreach (var endpoint in Endpoints.Where(each => !IsGrpc(each) && !Open.Contains(Route(each))))
        {
            var verb = endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods[0] ?? "GET";
            using var request = new HttpRequestMessage(new(verb), Parameter().Replace(Route(endpoint), "nobody"));
            request.Content = verb == "POST" ? new StringContent("""{"robot": "nobody"}""") : null;
            var status = (await browser.SendAsync(request)).StatusCode;
            var isHelm = Route(endpoint).StartsWith("/helm/", StringComparison.Ordinal);
            expected.Add($"{Route(endpoint)}: {Verdict(who, isHelm ? Route(endpoint)[6..] : "")}");
            found.Add($"{Route(endpoint)}: " + status switch
            {
                HttpStatusCode.Unauthorized => "not signed in",
                HttpStatusCode.Forbidden => "forbidden",
                HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests => $"{status}",
                _ => "admitted",
            });
        }

        Assert.Contains(found, line => line.StartsWith("/_blazor", StringComparison.Ordinal));
        Assert.Equal(expected, found);
    }

    private static string Route(RouteEndpoint endpoint) => $"/{endpoint.RoutePattern.RawText!.Trim('/')}";

    private static bool IsGrpc(RouteEndpoint endpoint) =>
        endpoint.DisplayName?.Contains("gRPC", StringComparison.Ordinal) == true;

    private static Role Least(string call) => Reserved.FirstOrDefault(each => each.Value.Contains(call)).Key;

    private static string Verdict(string who, string call) =>
        Roles.Find(who) is not { } role ? "not signed in" : role >= Least(call) ? "admitted" : "forbidden";

    /// <summary>It names a robot that does not exist, so a call that is admitted changes nothing.</summary>
    private static async Task<string> TryAsync(CallInvoker invoker, IMethod method)
    {
        var request = Methods.FirstOrDefault(each => $"/{each.Service.FullName}/{each.Name}" == method.FullName)
            ?.InputType.Parser.ParseFrom([]);
        request?.Descriptor.FindFieldByName("robot")?.Accessor.SetValue(request, "nobody");
        using var call = invoker.AsyncServerStreamingCall(
            new Method<byte[], byte[]>(MethodType.ServerStreaming, method.ServiceName, method.Name, Bytes, Bytes),
            null,
            default,
            request is null ? [] : Google.Protobuf.MessageExtensions.ToByteArray(request));
        try
        {
            await call.ResponseStream.MoveNext();
            return "admitted";
        }
        catch (RpcException error)
        {
            return error.StatusCode switch
            {
                StatusCode.Unauthenticated => "not signed in",
                StatusCode.PermissionDenied => "forbidden",
                StatusCode.InvalidArgument => "admitted",
                _ => error.Message,
            };
        }
    }

    [GeneratedRegex("{.*?}")]
    private static partial Regex Parameter();

    private string? TokenOf(string who) => who switch
    {
        "no token" => null,
        "revoked" => station.Tokens.Issue("leaver", Role.Engineer),
        _ => Roles.Find(who) is { } role ? station.Hire(role).Token : TokenText.Draw(),
    };

    private void Revoke(string who)
    {
        if (who == "revoked")
        {
            station.Tokens.Revoke("leaver");
        }
    }
}
