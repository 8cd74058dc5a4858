using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Records;
using static SegmentRobot.Supervisor.Tests.Journal.JournalFile;

namespace SegmentRobot.Supervisor.Tests.Journal;

/// <summary>What a journal does, whichever database it is in.</summary>
public abstract class JournalConformance
{
    [Fact]
    public void Each_robot_gets_back_its_own_latest_memory_and_progress_after_reopening()
    {
        const string Awkward = "Zoë'); DROP TABLE events; --\n\"🐍\"";
        var moved = new Progress { PositionMetres = 0.1 + 0.2, MetresLaid = 7.5, ServiceSeconds = 60 };
        using (var first = Open())
        {
            first.Append([Batch("ant", "one"), Batch("bee", Awkward)]);
            first.Append([Batch("ant", "two", "three"), new JournalBatch("ant", 3, [], null, moved)]);
        }

        using var journal = Open();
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
        using var journal = Open();

        journal.Append([Batch("ant") with { Events = [.. states.Select(state => new Event { Incident = state })] }]);

        Assert.Equal([states[2], states[1]], journal.Load("ant").Incidents);
        Assert.Empty(journal.Load("bee").Incidents);
    }

    [Fact]
    public void Alarms_come_back_each_as_it_last_stood()
    {
        Alarm[] states = [new() { Id = "link", Active = true }, new() { Id = "stop" }, new() { Id = "link" }];
        using var journal = Open();

        journal.Append([Batch("ant") with { Events = [.. states.Select(state => new Event { Alarm = state })] }]);

        Assert.Equal([states[2], states[1]], journal.Alarms("ant"));
        Assert.Empty(journal.Alarms("bee"));
    }

    [Fact]
    public void A_long_journal_is_read_in_pages_with_no_gap_and_any_character_comes_back()
    {
        string[] texts = [.. Enumerable.Range(0, 450).Select(number => $"{(char)number}\\u0000")];
        using var journal = Open();
        journal.Append([Batch("ant", texts)]);

        List<Event> read = [];
        while (journal.EventsAfter((uint)read.Count) is [_, ..] page)
        {
            Assert.InRange(page.Count, 1, 200);
            read.AddRange(page);
        }

        Assert.Equal(texts.Select((text, at) => ((uint)at + 1, text)), read.Select(each => (each.Sequence, each.Text)));
        Assert.Equal(450u, journal.LastSequence);
    }

    [Fact]
    public void A_write_that_fails_part_way_leaves_nothing_behind_and_no_gap_in_the_sequence()
    {
        using var journal = Open();
        journal.Append([Batch("ant", "kept")]);
        FailWrites();

        Assert.Throws<JournalException>(() => journal.Append([Batch("ant", "lost", "too")]));

        Assert.Equal((1u, 1u), (journal.ReadLastSequence(), journal.Load("ant").Memory!.Epoch));
        AllowWrites();
        journal.Append([Batch("ant", "next")]);
        Assert.Equal([(1u, "kept"), (2u, "next")], journal.EventsAfter(0).Select(each => (each.Sequence, each.Text)));
    }

    [Fact]
    public void Events_are_JSON_that_SQL_can_query()
    {
        using var journal = Open();
        journal.Append([Batch("ant", "hello")]);

        Assert.Equal("hello", Sql("SELECT event ->> 'text' FROM events"));
    }

    [Fact]
    public void A_record_that_was_edited_into_nonsense_is_refused_with_the_journals_place()
    {
        using var journal = Open();
        journal.Append([Batch("ant", "one")]);
        Sql("UPDATE events SET memory = '{ \"epoch\": \"many\" }'");

        var error = Assert.Throws<InputException>(() => journal.Load("ant"));

        Assert.StartsWith(journal.Place, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_newer_journal_is_refused_untouched()
    {
        using (var journal = Open())
        {
            journal.Append([Batch("ant", "one")]);
        }

        SetVersion(99);

        RefusedUntouched("schema version 99");
    }

    [Fact]
    public void Another_programs_tables_are_refused_untouched()
    {
        CreateForeignTable();

        RefusedUntouched(ForeignCause);
    }

    [Fact]
    public async Task A_write_that_fails_is_reported_and_retried_until_all_is_written_once_and_in_order()
    {
        using var journal = Open();
        using var writer = new JournalWriter(journal, NullLogger<JournalWriter>.Instance);
        ConcurrentQueue<string?> reports = [];
        FailWrites();

        writer.Write(Batch("ant", "one", "two"), _ => { });
        writer.Write(Batch("ant", "three"), reports.Enqueue);
        await Wait.UntilAsync(() => !reports.IsEmpty, () => "a report of the failure");
        AllowWrites();
        await Wait.UntilAsync(() => reports.Contains(null), () => "the retry");

        Assert.Contains("the disk is full", reports.First(), StringComparison.Ordinal);
        Assert.Equal(["one", "two", "three"], journal.EventsAfter(0).Select(entry => entry.Text));
    }

    [Fact]
    public void What_is_still_waiting_is_written_before_the_writer_ends()
    {
        using var journal = Open();
        var texts = Enumerable.Range(0, 150).Select(number => $"{number}").ToList();

        using (var writer = new JournalWriter(journal, NullLogger<JournalWriter>.Instance))
        {
            texts.ForEach(text => writer.Write(Batch("ant", text), _ => { }));
        }

        Assert.Equal(texts, journal.EventsAfter(0).Select(entry => entry.Text));
    }

    private protected abstract string ForeignCause { get; }

    private protected abstract JournalStore Open();

    private protected abstract object? Sql(string sql);

    /// <summary>Makes each write fail at its last statement, saying that the disk is full.</summary>
    private protected abstract void FailWrites();

    private protected abstract void AllowWrites();

    private protected abstract void SetVersion(int version);

    private protected abstract void CreateForeignTable();

    /// <summary>Something that any change to the journal would change.</summary>
    private protected abstract object? Content();

    private protected void RefusedUntouched(string cause)
    {
        var before = Content();

        // Twice, because a refusal must also let go of what it had opened.
        Assert.Throws<InputException>(Open);
        var error = Assert.Throws<InputException>(Open);

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal(before, Content());
    }
}
