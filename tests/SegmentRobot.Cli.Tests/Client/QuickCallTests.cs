using System.Net;
using System.Net.Sockets;
using Google.Protobuf;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Cli.Client;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Cli.Reporting;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Tests.Client;

public sealed class QuickCallTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_reply_larger_than_the_first_window_arrives_whole_and_a_refusal_gives_none()
    {
        var robot = RobotSource.Load("cable-layer-8");
        var names = Enumerable.Range(10, 16).Select(number => $"robot-{number}").ToList();
        await using var server = await SupervisorServer.StartAsync(
            new([.. names.Select(name => robot with { Name = name })], _scratch.Root, null, 0, 0, 0),
            NullLoggerFactory.Instance);

        var reply = await AnswerAsync(() => Ask(server.Listeners.Grpc));

        Assert.InRange(reply.Length, ushort.MaxValue + 1, int.MaxValue);
        Assert.Equal(names, StatusReply.Parser.ParseFrom(reply).Robots.Select(each => each.Name));
        Assert.Null(Ask(server.Listeners.Grpc, robot: "nobody"));
        Assert.Null(Ask(server.Listeners.Http));
    }

    [Fact]
    public async Task A_site_answers_only_with_a_token_and_is_believed_only_by_its_own_authority()
    {
        var robot = RobotSource.Load("cable-layer-2");
        var (site, other) = (SiteWriter.Create(_scratch.PathOf("a"), robot), SiteWriter.Create(_scratch.PathOf("b")));
        var token = new TokenFile(site.Folder).Issue("ada", Role.Viewer);
        await using var server = await SupervisorServer.StartAsync(
            new([robot], _scratch.PathOf("data"), null, 0, 0, 0) { Site = site }, NullLoggerFactory.Instance);
        var address = server.Listeners.Grpc;

        var reply = await AnswerAsync(() => Ask(address, site, token));

        Assert.Equal(robot.Name, StatusReply.Parser.ParseFrom(reply).Robots.Single().Name);
        Assert.Null(Ask(address, site));
        Assert.Null(Ask(address, site, token + new string('x', 200)));
        Assert.Null(Ask(address, other, token));
    }

    [Fact]
    public async Task The_supervisor_writes_the_JSON_that_the_client_would_and_none_for_an_unknown_robot()
    {
        var robot = RobotSource.Load("cable-layer-2");
        await using var server = await SupervisorServer.StartAsync(
            new([robot], _scratch.Root, null, 0, 0, 0), NullLoggerFactory.Instance);
        using var known = new Connection(server.Listeners.Grpc, robot.Name);
        using var unknown = new Connection(server.Listeners.Grpc, "nobody");

        var json = await AnswerAsync(() => StatusQuery.TryJson(known));

        var reply = StatusReply.Parser.ParseJson(json);
        var withDefaults = new JsonFormatter(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));
        Assert.Equal(robot.Name, reply.Robots.Single().Name);
        Assert.Equal(withDefaults.Format(reply), json);
        Assert.Null(StatusQuery.TryJson(unknown));
    }

    [Fact]
    public void A_port_where_nobody_listens_gives_no_reply()
    {
        using var unused = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        unused.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        Assert.Null(Ask(new Uri($"http://{unused.LocalEndPoint}")));
    }

    [Theory]
    [InlineData("000007 00 01 00000001  00 00000002 0A00", "0A00")]
    [InlineData("000003 00 00 00000001  00 0000  000004 00 01 00000001  0002 0A00", "0A00")]
    [InlineData("000006 00 01 00000001  00 00000002 0A", null)] // The message is cut short.
    [InlineData("000007 00 01 00000001  01 00000002 0A00", null)] // It is compressed.
    [InlineData("000007 00 09 00000001  00 00000002 0A00", null)] // The frame is padded.
    [InlineData("000004 03 00 00000001  00000002", null)] // The stream is reset.
    [InlineData("FFFFFF 00 01 00000001", null)]
    public void Only_one_whole_plain_message_is_an_answer(string frames, string? message)
    {
        var answer = QuickCall.Answer(new MemoryStream(Convert.FromHexString(frames.Replace(" ", ""))));

        Assert.Equal(message, answer is null ? null : Convert.ToHexString(answer));
    }

    private static byte[]? Ask(Uri server, Site? trusted = null, string? token = null, string robot = "") =>
        QuickCall.Try(
            server,
            StatusQuery.Method,
            new StatusRequest { Robot = robot }.ToByteArray(),
            token,
            () => trusted!.Trust.ClientOptions());

    /// <summary>The call has little patience, and a server that is still compiling may be slower.</summary>
    private static async Task<T> AnswerAsync<T>(Func<T?> ask)
        where T : class
    {
        T? reply = null;
        await Wait.UntilAsync(() => (reply = ask()) is not null, () => "a reply");
        return reply!;
    }
}
