using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Dashboard.Driving;

/// <summary>
/// What the page's script calls to move and to stop a robot, with the API's messages as JSON. These pass the circuit
/// by: it can outlive its browser, so it must not hold a lease, and it can die, so a stop must not need it.
/// </summary>
internal static class HelmEndpoints
{
    private const int LongestRequestBytes = 1024;

    public static void Map(IEndpointRouteBuilder app)
    {
        var helm = app.MapGroup("/helm");
        Post<StopRequest>("stop", async (call, request) =>
            await call.Controls.StopAsync(new() { Robot = request.Robot, Person = call.Person }))
            .Needs(Role.Viewer, isVital: true);
        Post<LayRequest>("lay", async (call, request) => await LayAsync(call, request)).Needs(Role.Operator);
        Post<LayRequest>("carry-on", async (call, request) => await CarryOnAsync(call, request.Robot))
            .Needs(Role.Operator);
        Post<DriveRequest>("drive", async (call, request) =>
            await call.Controls.DriveAsync(new(request) { Holder = call.Person })).Needs(Role.Operator);
        Post<RetrieveRequest>("retrieve", async (call, request) =>
            await call.Controls.RetrieveAsync(new(request) { Holder = call.Person })).Needs(Role.Operator);
        Post<RenewRequest>("renew", (call, request) => Task.FromResult<IMessage>(Renew(call, request)))
            .Needs(Role.Operator, isVital: true);
        Post<ReleaseRequest>("release", async (call, request) => await ReleaseAsync(call, request))
            .Needs(Role.Operator, isVital: true);

        IEndpointConventionBuilder Post<T>(string action, Func<Call, T, Task<IMessage>> act)
            where T : IMessage, new() => helm.MapPost(action, context => AnswerAsync(context, act));
    }

    private static async Task<Lease> LayAsync(Call call, LayRequest request)
    {
        var start = call.PositionOf(request.Robot);
        var lease = await call.Controls.LayAsync(new(request) { Holder = call.Person });
        call.Jobs.Begin(
            lease.Robot, new(start, request.Metres, request.HasMetresPerSecond ? request.MetresPerSecond : null));
        return lease;
    }

    private static Task<Lease> CarryOnAsync(Call call, string robot)
    {
        var position = call.PositionOf(robot);
        var job = call.Jobs.Unfinished(robot, position)
            ?? throw new RefusalException("Nothing is left of the last job. Start a new one.");
        var rest = new LayRequest { Robot = robot, Metres = job.MetresLeft(position), Holder = call.Person };
        if (job.MetresPerSecond is { } speed)
        {
            rest.MetresPerSecond = speed;
        }

        return call.Controls.LayAsync(rest);
    }

    private static Lease Renew(Call call, RenewRequest request)
    {
        call.MustHold(request.Robot, request.Id);
        var lease = call.Controls.Renew(request);
        if (lease is { State: "done", Job.Kind: "lay" })
        {
            call.Jobs.Drop(lease.Robot);
        }

        return lease;
    }

    private static Task<Lease> ReleaseAsync(Call call, ReleaseRequest request)
    {
        call.MustHold(request.Robot, request.Id);
        return call.Controls.ReleaseAsync(request);
    }

    // A refusal is an ordinary answer, and has no error status for the browser to log as a fault of the page.
    private static async Task AnswerAsync<T>(HttpContext context, Func<Call, T, Task<IMessage>> act)
        where T : IMessage, new()
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = LongestRequestBytes;
        using var body = new StreamReader(context.Request.Body);
        try
        {
            var request = JsonParser.Default.Parse<T>(await body.ReadToEndAsync(context.RequestAborted));
            var fleet = await context.RequestServices.GetRequiredService<FleetSource>().Started;
            var answer = await act(new Call(context, fleet), request);
            context.Response.ContentType = "application/json";
            await context.Response.WriteAsync(JsonFormatter.Default.Format(answer));
        }
        catch (Exception error) when (error is InputException or RefusalException)
        {
            await context.Response.WriteAsJsonAsync(new { refused = error.Message });
        }
        catch (Exception error) when (error is InvalidJsonException or InvalidProtocolBufferException)
        {
            context.Response.StatusCode = StatusCodes.Status400BadRequest;
            await context.Response.WriteAsJsonAsync(new { refused = $"That is no {typeof(T).Name}. Reload the page." });
        }
    }

    private sealed class Call(HttpContext context, Fleet fleet)
    {
        public string Person => Caller.Of(context)?.Name ?? Shell.Person.GivenName(context);

        public Controls Controls => context.RequestServices.GetRequiredService<Controls>();

        public Jobs Jobs => context.RequestServices.GetRequiredService<Jobs>();

        public double PositionOf(string robot) => fleet.One(robot).Step(session => session.PositionMetres);

        public void MustHold(string robot, string lease)
        {
            if (Caller.Of(context) is { } caller
                && context.RequestServices.GetRequiredService<LeaseWarden>().Objection(caller, robot, lease) is { } no)
            {
                throw new RefusalException(no);
            }
        }
    }
}
