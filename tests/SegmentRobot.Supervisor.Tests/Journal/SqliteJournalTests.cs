using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Sessions;
using static SegmentRobot.Supervisor.Tests.Journal.JournalFile;

namespace SegmentRobot.Supervisor.Tests.Journal;

public sealed class SqliteJournalTests : JournalConformance, IDisposable
{
    private readonly JournalFile _file = new();

    public void Dispose() => _file.Dispose();

    [Fact]
    public void A_write_is_made_again_after_a_full_disk_has_undone_its_whole_transaction()
    {
        using var journal = _file.Open();
        _file.FailWrites("ROLLBACK");
        Assert.Throws<JournalException>(() => journal.Append([Batch("ant", "lost", "too")]));

        _file.AllowWrites();
        journal.Append([Batch("ant", "next")]);

        Assert.Equal([(1u, "next")], journal.EventsAfter(0).Select(each => (each.Sequence, each.Text)));
    }

    [Fact]
    public void A_new_journal_bears_its_schema_version()
    {
        using var journal = _file.Open();

        Assert.Equal((long)JournalSchema.Version, _file.Sql("PRAGMA user_version"));
        Assert.Equal("wal", _file.Sql("PRAGMA journal_mode"));
    }

    [Fact]
    public void A_file_that_is_no_database_is_refused_untouched()
    {
        File.WriteAllText(_file.Path, "Monday: laid 40 m of cable.");

        RefusedUntouched($"{_file.Path} cannot be read as a journal");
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
    public void A_folder_serves_one_supervisor_at_a_time()
    {
        using (_file.Open())
        {
            Assert.Throws<RefusalException>(_file.Open);
        }

        using var next = _file.Open();
        Assert.Equal(0u, next.LastSequence);
    }

    private protected override string ForeignCause => $"{_file.Path} is not a SegmentRobot journal";

    private protected override JournalStore Open() => _file.Open();

    private protected override object? Sql(string sql) => _file.Sql(sql);

    private protected override void FailWrites() => _file.FailWrites();

    private protected override void AllowWrites() => _file.AllowWrites();

    private protected override void SetVersion(int version) => Sql($"PRAGMA user_version = {version}");

    private protected override void CreateForeignTable() => Sql("CREATE TABLE events (name TEXT)");

    private protected override object? Content() => File.ReadAllBytes(_file.Path);
}
