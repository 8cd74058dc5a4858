using System.Net;
using MQTTnet.Packets;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.Tests.Api;

namespace SegmentRobot.Supervisor.Tests.Broker;

/// <summary>The shipped limits, with no socket and no clock.</summary>
public sealed class LimitTests
{
    private static readonly BrokerLimits Limits = BrokerLimits.Default;

    [Theory]
    [InlineData(100, 600 + (200 * 10))]
    [InlineData(32 * 1024, 16 * 13)]
    public void A_flood_of_ten_seconds_gets_the_burst_and_the_rate_however_long_it_waited(int bytes, int passed)
    {
        var allowance = new Allowance(Limits);

        var taken = Enumerable.Range(0, 100_001).Count(
            step => allowance.Take(1, bytes, TimeSpan.FromHours(1) + TimeSpan.FromMicroseconds(100 * step)));

        Assert.InRange(taken, passed - 1, passed);
    }

    [Fact]
    public void A_segment_that_sends_a_large_report_at_every_tick_is_never_refused()
    {
        var allowance = new Allowance(Limits);

        Assert.All(Enumerable.Range(0, 6000), tick => Assert.True(allowance.Take(1, 3000, new(0, 0, 0, 0, 10 * tick))));
    }

    [Fact]
    public void One_machines_unfinished_handshakes_leave_room_for_others_and_for_itself_once_they_end()
    {
        var visits = new Visits(Limits);
        var silent = Enumerable.Range(0, Limits.HandshakesPerAddress).Select(_ => From("192.0.2.1")).ToList();
        Assert.All(silent, visit => Assert.Null(visits.TryAdd(visit)));

        Assert.Contains("32 unfinished handshakes", visits.TryAdd(From("192.0.2.1")));
        Assert.Null(visits.TryAdd(From("192.0.2.2")));
        silent[0].IsAnswered = true;
        Assert.Null(visits.TryAdd(From("192.0.2.1")));
    }

    [Fact]
    public void A_swarm_on_this_machine_may_connect_all_at_once_up_to_the_limit()
    {
        var (visits, first) = (new Visits(Limits), From("127.0.0.1"));
        visits.TryAdd(first);

        Assert.Equal(4095, Enumerable.Range(0, 5000).Count(_ => visits.TryAdd(From("127.0.0.1")) is null));
        visits.Remove(first);
        Assert.Null(visits.TryAdd(first));
    }

    [Fact]
    public void Every_refusal_is_counted_and_few_are_logged()
    {
        var (refusals, lines) = (new Refusals(), new KeptLog());
        var log = new RefusalLog(refusals, lines);

        for (var each = 0; each < 1000; each++)
        {
            log.Add(Refusal.Rate, "one", "why", TimeSpan.Zero);
        }

        Assert.Single(lines.Lines);
        for (var each = 0; each < 1000; each++)
        {
            log.Add(Refusal.Rate, $"{each}", "why", RefusalLog.Period);
        }

        Assert.Equal((2000, 1 + RefusalLog.MostLinesPerPeriod), (refusals.CountOf(Refusal.Rate), lines.Lines.Count));
    }

    [Fact]
    public void A_message_that_passes_is_judged_without_allocating()
    {
        var log = new RefusalLog(new(), new KeptLog());
        var door = new Doorkeeper([TestSupervisor.Robot("r")], null, Limits, log, TimeProvider.System);
        var visit = From("127.0.0.1");
        (visit.Member, visit.SerialNumber) = (door.MemberNamed("segbot.r.head"), "01");
        var (rules, packet) = (new PacketRules(visit, door, new Drops()), new MqttPublishPacket());
        packet.Topic = "segbot/v1/r/head/telemetry";
        Assert.Null(rules.Judge(packet, 1000));

        var before = GC.GetAllocatedBytesForCurrentThread();
        var refused = rules.Judge(packet, 1000);

        Assert.Equal((null, 0), (refused, GC.GetAllocatedBytesForCurrentThread() - before));
    }

    private static Visit From(string address) => new(IPAddress.Parse(address), TimeSpan.Zero, () => { });
}
