using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Journal.Postgres;
using static SegmentRobot.Supervisor.Tests.Journal.JournalFile;

namespace SegmentRobot.Supervisor.Tests.Journal;

/// <summary>The tests that share one PostgreSQL, each with a database of its own.</summary>
[CollectionDefinition(Name)]
public sealed class WithPostgres : ICollectionFixture<PostgresServer>
{
    public const string Name = "PostgreSQL";
}

[Collection(WithPostgres.Name)]
public sealed class PostgresJournalTests(PostgresServer server) : JournalConformance
{
    private readonly string _database = server.Create();

    [Fact]
    public async Task A_commit_whose_answer_is_lost_is_not_written_twice()
    {
        await using var wire = new Wire(server.Port);
        using var journal = PostgresJournal.Open(wire.AddressOf(_database));
        var first = Batch("ant", "one", "two") with { Serial = 1 };

        wire.LoseAnswers();
        Assert.Throws<JournalException>(() => journal.Append([first]));
        await Wait.UntilAsync(() => Sql("SELECT count(*) FROM events") is 2L, () => "the commit");
        wire.Mend();
        journal.Append([first, Batch("ant", "three") with { Serial = 2 }]);

        Assert.Equal(["one", "two", "three"], journal.EventsAfter(0).Select(entry => entry.Text));
    }

    [Fact]
    public void A_write_that_arrives_after_its_own_repeat_does_not_set_the_progress_back()
    {
        using var journal = Open();
        var late = Batch("ant", "one") with { Serial = 1 };

        journal.Append([late, Batch("ant", "two", "three") with { Serial = 2 }]);
        journal.Append([late]);

        Assert.Equal((3u, 2), (journal.LastSequence, journal.Load("ant").Progress.MetresLaid));
    }

    [Fact]
    public async Task A_slow_commit_holds_later_numbers_back_so_that_a_watcher_skips_none()
    {
        using JournalStore slow = Open(), quick = Open();
        Sql("""
            CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql AS
                'BEGIN PERFORM pg_advisory_xact_lock(7); RETURN NULL; END';
            CREATE CONSTRAINT TRIGGER dawdle AFTER INSERT ON events DEFERRABLE INITIALLY DEFERRED
                FOR EACH ROW WHEN (NEW.robot = 'ant') EXECUTE FUNCTION dawdle()
            """);
        Task first, second;
        using (var gate = server.Connect(_database))
        {
            using var shut = new Npgsql.NpgsqlCommand("SELECT pg_advisory_lock(7)", gate);
            await shut.ExecuteNonQueryAsync();
            first = Task.Run(() => slow.Append([Batch("ant", "first")]));
            await Wait.UntilAsync(() => Waiting() == 1, () => "the first commit to be held up");
            second = Task.Run(() => quick.Append([Batch("bee", "second")]));
            await Wait.UntilAsync(() => Waiting() == 2 || second.IsCompleted, () => "the second write");
            Assert.Empty(quick.EventsAfter(0));
        }

        await Task.WhenAll(first, second);
        Assert.Equal([(1u, "first"), (2u, "second")], quick.EventsAfter(0).Select(each => (each.Sequence, each.Text)));

        long Waiting() => (long)Sql("SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted")!;
    }

    [Fact]
    public async Task Supervisors_that_start_together_make_the_schema_once()
    {
        var journals = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(Open)));

        Array.ForEach(journals, journal => journal.Dispose());
        Assert.Equal($"{PostgresSchema.Version}", Sql("SELECT string_agg(version::text, ',') FROM segbot_version"));
    }

    [Fact]
    public void A_connection_that_died_while_idle_costs_no_write()
    {
        using var journal = Open();
        Sql("SELECT count(pg_terminate_backend(pid, 60000)) FROM pg_stat_activity WHERE application_name = 'segbot'");

        journal.Append([Batch("ant", "one")]);

        Assert.Single(journal.EventsAfter(0));
    }

    private protected override string ForeignCause => "another program's tables";

    private protected override JournalStore Open() =>
        PostgresJournal.Open(DatabaseAddress.Parse(server.Url(_database)));

    private protected override object? Sql(string sql) => server.Sql(_database, sql);

    private protected override void FailWrites() => Sql("""
        CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'the disk is full'; END $$;
        CREATE TRIGGER no_room AFTER INSERT ON progress EXECUTE FUNCTION no_room()
        """);

    private protected override void AllowWrites() => Sql("DROP TRIGGER no_room ON progress");

    private protected override void SetVersion(int version) => Sql($"UPDATE segbot_version SET version = {version}");

    private protected override void CreateForeignTable() =>
        Sql("CREATE SCHEMA segbot; CREATE TABLE events (name text)");

    // A row's xmin changes with any update of it.
    private protected override object? Content() => Sql("""
        SELECT string_agg(
            relname || c.xmin || CASE relkind WHEN 'r' THEN
                query_to_xml('SELECT xmin, * FROM ' || relname, true, false, '')::text ELSE '' END,
            ',' ORDER BY relname)
        FROM pg_class c WHERE relnamespace = 'segbot'::regnamespace
        """);
}
