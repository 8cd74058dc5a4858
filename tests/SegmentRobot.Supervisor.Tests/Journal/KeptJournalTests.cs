using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Backup;
using SegmentRobot.Supervisor.Tests.Api;
using SegmentRobot.Supervisor.Tests.Status;

namespace SegmentRobot.Supervisor.Tests.Journal;

/// <summary>
/// <c>schema-2.db</c> is what <c>segbot demo --idle</c> 0.1.0 wrote while it was driven over gRPC: three jobs, three
/// failures, a repair, alarms with a note, procedure F and an emergency stop. Never write it again.
/// </summary>
public sealed class KeptJournalTests
{
    [Fact]
    public async Task A_journal_of_version_0_1_0_opens_whole()
    {
        using var file = new JournalFile();
        File.Copy(Repository.PathOf("tests/SegmentRobot.Supervisor.Tests/Journal/schema-2.db"), file.Path);
        var before = Events(file);

        await using var supervisor = await TestSupervisor.StartAsync(file.Folder, Snapshots.Robot);

        var status = (await supervisor.StatusAsync()).Robots.Single();
        Assert.Equal(("latched", "emergency stop", 4u), (status.State, status.Detail, status.Level));
        Assert.Equal((3.9938, 3.6935), (status.MetresLaid, status.PositionMetres));
        Assert.Equal(
            ["mid.bridge0", "tail.motor-tool"],
            status.Components.Where(each => each.Health == "failed").Select(each => each.Id));
        Assert.Equal("mid.bridge2", status.Segments[1].Motors[0].Bridge);
        Assert.Equal(
            ["mid.bridge0 B1 D recovered", "head.motor-left B2 E1 recovered", "tail.motor-tool C3 F stopped"],
            (await supervisor.Api.ListIncidentsAsync(new())).Incidents
                .Select(each => $"{each.Component} {each.Class} {each.Procedure} {each.State}"));

        var alarms = (await supervisor.Alarms.ListAlarmsAsync(new())).Alarms.ToDictionary(alarm => alarm.Id);
        var noted = alarms["failed:mid.bridge0"];
        Assert.Equal(("acknowledged", "Olena"), (noted.State, noted.Person));
        Assert.Equal("=spare ordered, \"B-12\"; due Friday", noted.Notes.Single().Text);
        Assert.Equal("unacknowledged", alarms["procedure-f"].State);
        Assert.Equal(25, before.Count);
        Assert.Equal(before, Events(file).Take(25));

        // Procedure F is still there under the emergency stop.
        await Assert.ThrowsAsync<Grpc.Core.RpcException>(async () => await supervisor.Api.ResumeAsync(new()));
        Assert.Equal("procedure F", (await supervisor.StatusAsync()).Robots.Single().Detail);
    }

    /// <summary>Read with a parser that refuses a field which it does not know, so that none is lost unseen.</summary>
    [Fact]
    public void Every_field_in_it_is_still_understood()
    {
        using var file = new JournalFile();
        File.Copy(Repository.PathOf("tests/SegmentRobot.Supervisor.Tests/Journal/schema-2.db"), file.Path);

        Assert.Equal(25, Column("event FROM events").Select(Event.Parser.ParseJson).Count());
        Assert.Equal(1u, Column("memory FROM events").Select(Records.RobotMemory.Parser.ParseJson).Max(m => m.Epoch));
        Assert.True(Column("progress FROM progress").Select(Records.Progress.Parser.ParseJson).Single().MetresLaid > 3);

        string[] Column(string source) => ((string)file.Sql(
            $"WITH rows (json) AS (SELECT {source}) SELECT group_concat(json, char(10)) FROM rows")!).Split('\n');
    }

    private static List<Event> Events(JournalFile file)
    {
        using var journal = StoredJournal.Open(file.Path);
        return [.. journal.Events];
    }
}
