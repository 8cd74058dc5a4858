using SegmentRobot.Supervisor.Backup;
using SegmentRobot.Supervisor.Tests.Journal;

namespace SegmentRobot.Supervisor.Tests.Backup;

public sealed class JournalCopyTests
{
    [Fact]
    public async Task A_copy_of_a_journal_that_is_being_written_has_whole_decisions_and_all_that_was_committed()
    {
        using var file = new JournalFile();
        using var journal = file.Open();
        using var enough = new CancellationTokenSource();
        var writing = Task.Factory.StartNew(Write, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            for (var (round, last) = (0, 0u); round < 5; round++)
            {
                await Wait.UntilAsync(() => journal.LastSequence > last, () => "another write");
                last = journal.LastSequence;
                using var copy = new JournalFile();
                await File.WriteAllBytesAsync(copy.Path, [.. JournalCopy.Of(file.Folder).SelectMany(p => p.ToArray())]);

                using var stored = StoredJournal.Open(copy.Path);
                var events = stored.Verify().Events;
                Assert.True(events >= last);
                Assert.Equal((long)events, copy.Sql("SELECT 3 * (progress ->> 'metresLaid') FROM progress"));
            }
        }
        finally
        {
            await enough.CancelAsync();
            await writing;
        }

        void Write()
        {
            for (var count = 1; !enough.IsCancellationRequested; count++)
            {
                var decision = JournalFile.Batch("r", "a", "b", "c");
                journal.Append([decision with { Progress = new() { MetresLaid = count } }]);
            }
        }
    }

    [Fact]
    public void Reading_a_journal_at_rest_leaves_no_file_beside_it()
    {
        using var file = new JournalFile();
        using (var journal = file.Open())
        {
            journal.Append([JournalFile.Batch("r", [.. Enumerable.Range(1, 1201).Select(number => $"{number}")])]);
        }

        var before = Directory.GetFiles(file.Folder);
        using var stored = StoredJournal.Open(file.Folder);

        Assert.Equal(Enumerable.Range(1, 1201).Select(number => $"{number}"), stored.Events.Select(each => each.Text));
        Assert.NotEmpty(JournalCopy.Of(file.Folder));
        Assert.Equal(before, Directory.GetFiles(file.Folder));
    }
}
