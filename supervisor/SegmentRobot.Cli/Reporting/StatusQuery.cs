using Google.Protobuf;
using SegmentRobot.Cli.Client;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Reporting;

/// <summary>Gets the status for a process that has just started, and whose time goes mostly on compiling.</summary>
internal static class StatusQuery
{
    public const string Method = "/segbot.v1.Supervision/GetStatus";

    public static Task<StatusReply> AskAsync(Connection connection, bool forJson)
    {
        if (forJson)
        {
            PrepareJson();
        }

        var request = new StatusRequest { Robot = connection.Robot };
        var reply = QuickCall.Try(connection.Server, Method, request.ToByteArray(), connection.Token, connection.Tls);
        return reply is null
            ? AskFullyAsync(connection, request)
            : Task.FromResult(StatusReply.Parser.ParseFrom(reply));
    }

    /// <summary>Has another core do protobuf's reflection, which JSON needs, while this one asks.</summary>
    private static void PrepareJson() =>
        new Thread(() => JsonFormatter.Default.Format(new StatusReply { Robots = { new RobotStatus { Pull = 1 } } }))
        {
            IsBackground = true,
        }.Start();

    private static Task<StatusReply> AskFullyAsync(Connection connection, StatusRequest request) =>
        connection.Supervisor.GetStatusAsync(request, Connection.Soon).ResponseAsync;
}
