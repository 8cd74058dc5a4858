using SegmentRobot.Supervisor.Backup;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Bench.Tests.Backup;

/// <summary>The robot stays powered and remembers, while its supervisor's journal goes back in time.</summary>
public sealed class RestoredJournalTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly VirtualRig _rig = Rigs.Ready();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_first_command_outranks_every_epoch_that_the_segments_know_and_the_robot_drives(bool isJournalLost)
    {
        var backup = Store("backup");
        for (var restart = 0; restart < 3; restart++)
        {
            _rig.RestartSupervisor();
            _rig.Finish(_rig.Lay(0.1));
        }

        var known = _rig.Supervisor.Session.Ledger.Epoch;
        List<uint> epochs = [];
        Restore(backup, isJournalLost ? _scratch.PathOf("data") : Store("data"));
        _rig.CommandSent += (_, command) => epochs.Add(command.Epoch);

        _rig.Resume();
        _rig.Finish(_rig.Lay(0.3));
        Assert.True(epochs.Min() > known);
        Assert.Equal(0.6, _rig.TrueMetres(), tolerance: 0.02);
        _rig.AssertNoIncident();
    }

    [Fact]
    public void The_same_backup_can_be_restored_twice_without_an_epoch_being_used_again()
    {
        var backup = Store("backup");
        Restore(backup, _scratch.PathOf("first"));
        _rig.Run(1);
        var first = _rig.Supervisor.Session.Ledger.Epoch;

        Restore(backup, Store("second"));

        Assert.True(_rig.Supervisor.Session.Ledger.Epoch > first);
    }

    [Fact]
    public void A_stop_since_the_backup_still_holds_and_a_failure_since_the_backup_is_found_again()
    {
        var backup = Store("backup");
        var driver = _rig.Lay(1);
        _rig.Suffer("mid.bridge0");
        _rig.Finish(driver);
        _rig.Stop();

        Restore(backup, _scratch.PathOf("data"));

        Assert.Empty(_rig.Failed());
        Assert.Contains("emergency stop", Assert.Throws<RefusalException>(() => _rig.Lay(1)).Message);
        _rig.AssertStandsFor(2);
        _rig.Resume();
        _rig.Finish(_rig.Lay(1));
        Assert.Equal(["mid.bridge0"], _rig.Failed());
        Assert.Equal(0u, _rig.Status.Level);
        _rig.AssertUnharmed();
    }

    [Fact]
    public void A_robot_that_is_newer_than_the_backup_is_latched_too_and_keeps_its_failures_and_its_position()
    {
        SqliteJournal.Open(_scratch.PathOf("backup")).Dispose();
        var driver = _rig.Lay(1);
        _rig.Suffer("mid.bridge0");
        _rig.Finish(driver);
        _rig.Run(2);

        Restore(_scratch.PathOf("backup"), Store("data"));

        Assert.Equal(["mid.bridge0"], _rig.Failed());
        Assert.Equal(1, _rig.Supervisor.Session.PositionMetres, tolerance: 0.02);
        Assert.Contains("emergency stop", Assert.Throws<RefusalException>(() => _rig.Lay(1)).Message);
        _rig.Resume();
        _rig.Finish(_rig.Lay(1));
        Assert.Equal(2, _rig.TrueMetres(), tolerance: 0.04);
    }

    /// <summary>Puts the rig's journal, as it is now, into a real data folder.</summary>
    private string Store(string name)
    {
        var (virtualJournal, folder) = (_rig.Supervisor.Journal, _scratch.PathOf(name));
        var history = virtualJournal.History;
        using var journal = SqliteJournal.Open(folder);
        journal.Append([new(_rig.Robot.Name, 0, [.. virtualJournal.Events], history.Memory, history.Progress)]);
        return folder;
    }

    private void Restore(string backup, string folder)
    {
        Restoration.Run(backup, folder, "tester");
        using var journal = SqliteJournal.Open(folder);
        var history = journal.Load(_rig.Robot.Name);
        var events = journal.EventsAfter(0);
        _rig.Supervisor.Kill();
        _rig.Supervisor.Journal = new VirtualJournal();
        _rig.Supervisor.Journal.Append(new JournalBatch(_rig.Robot.Name, 0, events, history.Memory, history.Progress));
        _rig.RestartSupervisor();
    }
}
