using SegmentRobot.Cli.Client;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Cli.Reporting;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Driving;

/// <summary>The commands that hold the lease. The robot moves for as long as they run, and no longer.</summary>
internal static class MotionCommands
{
    public static Command Lay()
    {
        var metres = Usage.Number("--metres", "N", "How much cable to lay.");
        metres.Required = true;
        var speed = Usage.Number(
            "--speed", "M_PER_S", "By default the robot file's. A degraded robot runs at its share of it.");
        var command = new Command("lay", "Lay cable, and show progress until done.") { metres, speed };
        return Connection.Command(command, (call, connection) =>
        {
            var request = new LayRequest
            {
                Robot = connection.Robot,
                Holder = Connection.Person,
                Metres = call.Get(metres)!.Value,
            };
            if (call.Get(speed) is { } given)
            {
                request.MetresPerSecond = given;
            }

            return HoldAsync(call, connection, () => connection.Supervisor.Lay(request, Connection.Soon));
        });
    }

    public static Command Drive()
    {
        var speed = Usage.Number(
            "--speed", "M_PER_S", "Negative for backwards. By default the robot file's.", signed: true);
        var seconds = Usage.Number("--seconds", "S", "Let go after this long. By default, at Ctrl+C.");
        var command = new Command("drive", "Drive until you let go.") { speed, seconds };
        return Connection.Command(command, (call, connection) =>
        {
            var request = new DriveRequest { Robot = connection.Robot, Holder = Connection.Person };
            if (call.Get(speed) is { } given)
            {
                request.MetresPerSecond = given;
            }

            return HoldAsync(
                call, connection, () => connection.Supervisor.Drive(request, Connection.Soon), call.Get(seconds));
        });
    }

    public static Command Retrieve()
    {
        var metres = Usage.Number("--metres", "N", "How far. By default, all the way out.");
        var command = new Command("retrieve", "Back the robot out slowly with the clutch open, even after procedure F.")
        {
            metres,
        };
        return Connection.Command(command, (call, connection) =>
        {
            var request = new RetrieveRequest { Robot = connection.Robot, Holder = Connection.Person };
            if (call.Get(metres) is { } given)
            {
                request.Metres = given;
            }

            return HoldAsync(call, connection, () => connection.Supervisor.Retrieve(request, Connection.Soon));
        });
    }

    private static async Task<Exit> HoldAsync(
        Call call, Connection connection, Func<Lease> take, double? seconds = null)
    {
        await using var story = call.WantsJson
            ? null
            : await Story.FollowAsync(
                connection, entry => entry.Kind is "incident" or "notice" or "warning", Story.Tell);
        using var letGo = CancellationTokenSource.CreateLinkedTokenSource(call.Interrupted);
        var keeper = new LeaseKeeper(connection, take(), letGo.Token);
        if (seconds * 1000 is < int.MaxValue and var milliseconds)
        {
            letGo.CancelAfter((int)milliseconds);
        }

        await (call.WantsJson ? Task.CompletedTask : JobDisplay.ShowAsync(keeper));
        var lease = await keeper.Ended;
        await (story?.CatchUpAsync() ?? Task.CompletedTask);

        // A drive has no end but letting go.
        var isDone = lease.State == "done" || lease is { State: "released", Job.HasMetres: false };
        if (isDone || call.WantsJson)
        {
            call.Answer(lease, _ => Prose.Write(lease.Detail));
        }

        if (lease is { State: "released", Job: { HasMetres: false, MetresDone: 0 } } && keeper.HeldBackBy is { } cause)
        {
            return Verb.Complain(Exit.Done, $"The robot never set off: {cause}. See 'segbot status'.");
        }

        return isDone ? Exit.Done : Verb.Complain(Exit.No, lease.Detail);
    }
}
