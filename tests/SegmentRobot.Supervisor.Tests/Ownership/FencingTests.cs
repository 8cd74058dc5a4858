using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Journal.Postgres;
using SegmentRobot.Supervisor.Ownership;
using SegmentRobot.Supervisor.Tests.Api;
using SegmentRobot.Supervisor.Tests.Journal;

namespace SegmentRobot.Supervisor.Tests.Ownership;

/// <summary>
/// The worst owner: its own clock stands, so it never stands down. Only the database and the epochs hold it back.
/// </summary>
[Collection(WithPostgres.Name)]
public sealed class FencingTests : IDisposable
{
    private readonly HandClock _clock = new();
    private readonly Func<string, object?> _sql;
    private readonly FleetOptions _options;
    private readonly PostgresJournal _journal;
    private readonly Database _database;

    public FencingTests(PostgresServer server)
    {
        var name = server.Create();
        _sql = sql => server.Sql(name, sql);
        _options = new(DatabaseAddress.Parse(server.Url(name))) { Lease = TimeSpan.FromMinutes(10) };
        (_journal, _database) = (PostgresJournal.Open(_options.Database), new Database(_options.Database, 8));
    }

    public void Dispose()
    {
        _journal.Dispose();
        _database.Dispose();
    }

    [Fact]
    public async Task Of_many_who_claim_at_once_one_wins_and_nobody_does_while_its_lease_lasts()
    {
        var rivals = Enumerable.Range(0, 6).Select(number => Enrol($"rival{number}")).ToList();

        var claims = await Task.WhenAll(rivals.Select(rival => Task.Run(() => rival.Claim(["ant"]))));

        Assert.Single(claims, claim => claim.Count == 1);
        Assert.Empty(Enrol("late").Claim(["ant"]));
    }

    [Fact]
    public void The_journal_refuses_a_deposed_owner_and_takes_its_other_robots_in_the_same_write()
    {
        var (north, south) = (Enrol("north"), Enrol("south"));
        var held = north.Claim(["ant", "bee"]);
        RunOut();
        _journal.Append([held["ant"].Sign(JournalFile.Batch("ant", "late, but before the claim"))]);

        var heir = south.Claim(["ant"])["ant"];
        _journal.Append(
        [
            held["ant"].Sign(JournalFile.Batch("ant", "too", "late")),
            held["bee"].Sign(JournalFile.Batch("bee", "own")),
        ]);

        Assert.Equal(["late, but before the claim", "own"], _journal.EventsAfter(0).Select(entry => entry.Text));
        Assert.Equal(1, _journal.Load("ant").Progress.MetresLaid);
        Assert.Equal((false, true, true), (held["ant"].IsHeld, held["bee"].IsHeld, heir.IsHeld));
    }

    [Fact]
    public void A_deposed_owner_can_neither_renew_nor_give_up_its_heirs_lease()
    {
        var (north, south) = (Enrol("north"), Enrol("south"));
        var old = north.Claim(["ant"])["ant"];
        RunOut();
        south.Claim(["ant"]);

        north.Renew([old], isConnected: true);
        north.GiveUp([old]);

        Assert.Equal((false, "south"), (old.IsHeld, north.Read().OwnerOf("ant")?.Address.Name));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_owner_stands_down_in_time_for_its_segments_to_stop_even_if_its_machine_slept(bool isAsleep)
    {
        var north = Enrol("north");
        var tenure = north.Claim(["ant"])["ant"];
        _clock.Advance(_options.Hold / 2);
        north.Renew([tenure], isConnected: true);
        _clock.Advance(_options.Hold * 0.75);
        Assert.True(tenure.IsHeld);

        var rest = _options.Lease - (2 * Contracts.Leases.Segment) - (_options.Hold * 0.75);
        _clock.Advance(isAsleep ? TimeSpan.Zero : rest, wall: isAsleep ? rest : TimeSpan.FromHours(-1));

        Assert.False(tenure.IsHeld);
    }

    [Theory]
    [InlineData(1u)]
    [InlineData(2u)]
    public async Task A_deposed_owner_that_hears_its_heirs_epoch_never_sends_one_above_it(uint heirsLead)
    {
        var (north, south) = (Enrol("north"), Enrol("south"));
        using var writer = new JournalWriter(_journal, NullLogger<JournalWriter>.Instance);
        List<Command> sent = [];
        var host = Host(north.Claim(["ant"])["ant"], writer, sent);
        await host.StepAndWriteAsync(_ => true);
        host.Hear(0, Report(boot: 1, epoch: 0), default);
        var ours = Assert.Single(sent.Select(command => command.Epoch).Distinct());
        RunOut();
        south.Claim(["ant"]);

        // From a controller that has never obeyed it, so that it takes the heir for a predecessor.
        host.Hear(1, Report(boot: 2, epoch: ours + heirsLead), default);
        await writer.FlushAsync();
        host.Tick();

        Assert.True(host.Look(session => session.Ledger.Epoch) > ours + heirsLead);
        Assert.True(host.IsClosed);
        Assert.All(sent, command => Assert.Equal(ours, command.Epoch));
        Assert.Equal(ours, _journal.Load("ant").Memory!.Epoch);
    }

    [Fact]
    public async Task An_epoch_that_is_raised_with_no_event_is_journalled_before_it_is_used()
    {
        using var writer = new JournalWriter(_journal, NullLogger<JournalWriter>.Instance);
        var host = Host(Enrol("north").Claim(["ant"])["ant"], writer, []);
        await host.StepAndWriteAsync(_ => true);

        var raised = host.Step(session => ++session.Ledger.Epoch);

        await writer.FlushAsync();
        Assert.Equal(raised, _journal.Load("ant").Memory!.Epoch);
        host.Close();
    }

    [Fact]
    public async Task An_owner_past_its_deadline_says_nothing_to_a_controller_that_has_rebooted_and_knows_no_epoch()
    {
        using var writer = new JournalWriter(_journal, NullLogger<JournalWriter>.Instance);
        List<Command> sent = [];
        var host = Host(Enrol("north").Claim(["ant"])["ant"], writer, sent);
        await host.StepAndWriteAsync(_ => true);
        host.Hear(0, Report(boot: 1, epoch: 0), default);
        Assert.NotEmpty(sent);
        sent.Clear();

        _clock.Advance(_options.Hold);
        host.Hear(1, Report(boot: 2, epoch: 0), default);

        Assert.Empty(sent);
        Assert.True(host.IsClosed);
    }

    private static Telemetry Report(uint boot, uint epoch) =>
        new() { Stamp = new Stamp { Boot = boot, Sequence = 1 }, Epoch = epoch };

    private RobotHost Host(Tenure tenure, JournalWriter writer, List<Command> sent) =>
        new(TestSupervisor.Robot("ant"), _journal.Load("ant"), writer, (_, command, _) => sent.Add((Command)command))
        {
            Tenure = tenure,
        };

    private void RunOut() => _sql("UPDATE robots SET expires = now() - interval '1 s'");

    private Registry Enrol(string name)
    {
        var registry = new Registry(_database, _options, new Owner { Name = name }, _clock);
        registry.Enrol([.. FleetBench.Robots("ant", "bee").Select(robot => (robot, new RobotStatus()))], false);
        return registry;
    }
}
