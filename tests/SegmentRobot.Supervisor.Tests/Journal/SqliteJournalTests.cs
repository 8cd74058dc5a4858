using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;
using static SegmentRobot.Supervisor.Tests.Journal.JournalFile;

namespace SegmentRobot.Supervisor.Tests.Journal;

public sealed class SqliteJournalTests : IDisposable
{
    private readonly JournalFile _file = new();

    public void Dispose() => _file.Dispose();

    [Fact]
    public void Each_robot_gets_back_its_own_latest_memory_and_progress_after_reopening()
    {
        const string Awkward = "Zoë'); DROP TABLE events; --\n\"🐍\"";
        var moved = new Progress { PositionMetres = 0.1 + 0.2, MetresLaid = 7.5, ServiceSeconds = 60 };
        using (var first = _file.Open())
        {
            first.Append([Batch("ant", "one"), Batch("bee", Awkward)]);
            first.Append([Batch("ant", "two", "three"), new JournalBatch("ant", 3, [], null, moved)]);
        }

        using var journal = _file.Open();
        journal.Append([Batch("cat", "four")]);

        Assert.Equal((2u, moved), (journal.Load("ant").Memory!.Epoch, journal.Load("ant").Progress));
        Assert.Equal((1u, 1), (journal.Load("bee").Memory!.Epoch, journal.Load("bee").Progress.MetresLaid));
        Assert.Null(journal.Load("dog").Memory);
        Assert.Equal(
            [(2u, Awkward), (3u, "two"), (4u, "three"), (5u, "four")],
            journal.EventsAfter(1).Select(entry => (entry.Sequence, entry.Text)));
    }

    [Fact]
    public void Incidents_come_back_oldest_first_each_as_it_last_stood()
    {
        Incident[] states =
        [
            new() { Id = 1, Component = "mid.link", State = "recovering" },
            new() { Id = 2, Component = "head.pi", State = "recovered" },
            new() { Id = 1, Component = "mid.mcu", State = "recovered" },
        ];
        using var journal = _file.Open();

        journal.Append([Batch("ant") with { Events = [.. states.Select(state => new Event { Incident = state })] }]);

        Assert.Equal([states[2], states[1]], journal.Load("ant").Incidents);
        Assert.Empty(journal.Load("bee").Incidents);
    }

    [Theory]
    [InlineData("ABORT")]
    [InlineData("ROLLBACK")]
    public void A_write_that_fails_part_way_leaves_nothing_behind_and_no_gap_in_the_sequence(string how)
    {
        using var journal = _file.Open();
        journal.Append([Batch("ant", "kept")]);
        _file.FailWrites(how);

        Assert.Throws<JournalException>(() => journal.Append([Batch("ant", "lost", "too")]));

        Assert.Equal((1u, 1u), (journal.LastSequence, journal.Load("ant").Memory!.Epoch));
        _file.AllowWrites();
        journal.Append([Batch("ant", "next")]);
        Assert.Equal([(1u, "kept"), (2u, "next")], journal.EventsAfter(0).Select(each => (each.Sequence, each.Text)));
    }

    [Fact]
    public void A_new_journal_bears_its_schema_version_and_its_events_are_JSON_that_SQL_can_query()
    {
        using var journal = _file.Open();
        journal.Append([Batch("ant", "hello")]);

        Assert.Equal((long)JournalSchema.Version, _file.Sql("PRAGMA user_version"));
        Assert.Equal("wal", _file.Sql("PRAGMA journal_mode"));
        Assert.Equal("hello", _file.Sql("SELECT event ->> 'text' FROM events"));
    }

    [Fact]
    public void A_newer_journal_is_refused_untouched()
    {
        _file.Open().Dispose();
        _file.Sql($"PRAGMA user_version = {JournalSchema.Version + 1}");

        RefusedUntouched($"schema version {JournalSchema.Version + 1}");
    }

    [Fact]
    public void Another_programs_database_is_refused_untouched()
    {
        _file.Sql("CREATE TABLE events (name TEXT)");

        RefusedUntouched("not a SegmentRobot journal");
    }

    [Fact]
    public void A_file_that_is_no_database_is_refused_untouched()
    {
        File.WriteAllText(_file.Path, "Monday: laid 40 m of cable.");

        RefusedUntouched("cannot be read as a journal");
    }

    [Theory]
    [InlineData("cut short")]
    [InlineData("overwritten")]
    public void A_damaged_journal_is_refused_untouched_wherever_the_damage_lies(string damage)
    {
        using (var journal = _file.Open())
        {
            journal.Append(Enumerable.Range(0, 100).Select(_ => Batch("ant", new string('x', 1000))));
        }

        const int Page = 4096;
        var bytes = File.ReadAllBytes(_file.Path);
        var middle = bytes.Length / Page / 2 * Page;
        bytes.AsSpan(middle, Page).Fill(0xFF);
        File.WriteAllBytes(_file.Path, damage == "cut short" ? bytes[..middle] : bytes);

        RefusedUntouched("Restore it");
    }

    [Fact]
    public void A_record_that_was_edited_into_nonsense_is_refused_with_the_files_name()
    {
        using var journal = _file.Open();
        journal.Append([Batch("ant", "one")]);
        _file.Sql("UPDATE events SET memory = '{ \"epoch\": '");

        var error = Assert.Throws<InputException>(() => journal.Load("ant"));

        Assert.StartsWith($"{_file.Path} cannot be read", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_folder_serves_one_supervisor_at_a_time()
    {
        using (_file.Open())
        {
            Assert.Throws<RefusalException>(_file.Open);
        }

        using var next = _file.Open();
        Assert.Equal(0u, next.LastSequence);
    }

    private void RefusedUntouched(string cause)
    {
        var before = File.ReadAllBytes(_file.Path);

        // Twice, because a refusal must also let go of the folder.
        Assert.Throws<InputException>(_file.Open);
        var error = Assert.Throws<InputException>(_file.Open);

        Assert.StartsWith(_file.Path, error.Message, StringComparison.Ordinal);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(_file.Path));
    }
}
