using Google.Protobuf;
using SegmentRobot.Cli.Client;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Reporting;

/// <summary>Gets the status for a process that has just started, and whose time goes mostly on compiling.</summary>
internal static class StatusQuery
{
    public const string Method = "/segbot.v1.Supervision/GetStatus";

    private const string JsonMethod = "/segbot.v1.Supervision/GetStatusJson";

    public static Task<StatusReply> AskAsync(Connection connection) => Try(connection, Method) is { } reply
        ? Task.FromResult(StatusReply.Parser.ParseFrom(reply))
        : AskFullyAsync(connection);

    /// <summary>Has the supervisor write the JSON, since protobuf's reflection is slow to start.</summary>
    /// <returns>Null if there was no answer, as from a supervisor that is older than this call.</returns>
    public static string? TryJson(Connection connection) =>
        Try(connection, JsonMethod) is { } reply ? StatusJson.Parser.ParseFrom(reply).Text : null;

    private static byte[]? Try(Connection connection, string method) => QuickCall.Try(
        connection.Server, method, RequestOf(connection).ToByteArray(), connection.Token, connection.Tls);

    private static Task<StatusReply> AskFullyAsync(Connection connection) =>
        connection.Supervisor.GetStatusAsync(RequestOf(connection), Connection.Soon).ResponseAsync;

    private static StatusRequest RequestOf(Connection connection) => new() { Robot = connection.Robot };
}
