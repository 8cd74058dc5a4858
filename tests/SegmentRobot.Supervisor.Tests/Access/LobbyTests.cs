using System.Net;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.Supervisor.Tests.Access;

public sealed class LobbyTests
{
    private readonly Lobby _lobby = new(new AccessLimits { Connections = 2, AnonymousConnections = 3 });
    private readonly List<string> _closed = [];

    [Fact]
    public void A_crowd_from_one_address_pushes_out_only_its_own()
    {
        _lobby.Seat(Enter("driving", host: 2), "ada", isVital: false);
        Enter("shaking hands", host: 1);
        for (var number = 0; number < 5; number++)
        {
            Enter($"crowd {number}", host: 2);
        }

        Assert.Equal(["crowd 0", "crowd 1", "crowd 2"], _closed);
    }

    [Fact]
    public void A_person_at_their_limit_gets_a_stop_through_and_keeps_their_heartbeat()
    {
        var (heartbeat, idle, third) = (Enter("heartbeat"), Enter("idle"), Enter("third"));
        Assert.Null(_lobby.Seat(heartbeat, "ada", isVital: true));
        Assert.Null(_lobby.Seat(idle, "ada", isVital: false));

        Assert.Contains("2 connections", _lobby.Seat(third, "ada", isVital: false)?.Text);
        Assert.Null(_lobby.Seat(Enter("another's"), "bo", isVital: false));
        Assert.Empty(_closed);

        Assert.Null(_lobby.Seat(third, "ada", isVital: true));
        Assert.Equal(["idle"], _closed);

        _lobby.Leave(third);
        Assert.Null(_lobby.Seat(Enter("later"), "ada", isVital: false));
    }

    private Visit Enter(string label, byte host = 1)
    {
        var visit = new Visit(new IPAddress([127, 0, 0, host]), () => _closed.Add(label));
        _lobby.Enter(visit);
        return visit;
    }
}
