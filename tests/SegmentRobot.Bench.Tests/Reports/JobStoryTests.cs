using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Export;

namespace SegmentRobot.Bench.Tests.Reports;

/// <summary>Jobs are read from the sentences of a real session, so a change of its wording fails here.</summary>
public sealed class JobStoryTests
{
    private static readonly Period Always = new(null, null);

    private readonly VirtualRig _rig = Rigs.Ready(Rigs.Shipped(2));

    [Fact]
    public void Every_way_for_a_job_to_end_is_told_apart_whatever_its_holder_is_called()
    {
        const string Odd = "Done: 9.00 m takes the lease, to drive on.";
        _rig.Finish(_rig.Lay(0.2));
        var driver = _rig.Begin(Order.Drive(_rig.Robot, -0.1));
        _rig.Run(1);
        driver.Release();
        _rig.Supervisor.Step(session => session.Grant(Order.Retrieve(_rig.Robot, 0.1, 0), Odd));
        _rig.Await(() => _rig.Supervisor.Session.Helm.Current is null, "the lease lapses");
        _rig.Lay(5);
        _rig.Run(1);
        _rig.RestartSupervisor();
        _rig.Lay(5);
        _rig.Run(0.1);

        var jobs = JobLog.Of(_rig.Supervisor.Journal.Events);

        Assert.Equal(
            [
                (1u, "lay", "bench", "done"), (2u, "drive", "bench", "done"), (3u, "retrieve", Odd, "stopped"),
                (4u, "lay", "bench", "interrupted"), (5u, "lay", "bench", "running"),
            ],
            jobs.Select(job => (job.Number, job.Kind, job.Holder, job.Outcome)));
        Assert.Equal([true, true, true, false, false], jobs.Select(job => job.HasMetresDone));
        Assert.Equal(0.2, jobs[0].MetresDone);
        Assert.StartsWith("nothing was heard from Done", jobs[2].Detail);
        Assert.Contains("at least 0.20 m", new JobReport(Story(0), TimeZoneInfo.Utc).Write());
    }

    [Fact]
    public void A_report_on_one_job_has_its_own_incidents_and_the_times_that_the_supervisor_gave_them()
    {
        var first = _rig.Lay(1);
        _rig.Await(_rig.IsRolling, "it rolls");
        var incident = _rig.Suffer("head.bridge0");
        _rig.Finish(first);
        _rig.Finish(_rig.Lay(0.1));

        var (one, two) = (Story(1), Story(2));

        Assert.Equal([incident], one.Incidents);
        var timing = _rig.Status.Metrics.Time;
        Assert.Equal(timing.DowntimeSeconds, one.Timing.Downtime.TotalSeconds, tolerance: 0.002);
        Assert.Equal(timing.MeanSecondsToRecover, one.Timing.MeanTimeToRecover!.Value.TotalSeconds, tolerance: 0.002);
        Assert.Equal((0, 0, 1.0), (two.Incidents.Count, two.Timing.Incidents, two.Timing.Availability));
        Assert.Contains("no job 3", Assert.Throws<InputException>(() => Story(3)).Message);
    }

    [Fact]
    public void A_job_that_ends_in_procedure_F_shows_the_stop_and_the_retrieval_after_it_is_all_downtime()
    {
        _rig.Lay(5);
        _rig.Await(() => _rig.TrueMetres() > 0.2, "it is under way");
        _rig.Suffer("tail.motor-tool");
        _rig.Finish(_rig.Retrieve(0.1));

        Assert.NotNull(Assert.Single(Story(1).Series.Defects).EndSeconds);
        Assert.Equal((0, 0.0), (Story(2).Incidents.Count, Story(2).Timing.Availability));
    }

    private JobStory Story(uint job) => JobStory.Of(_rig.Robot, _rig.Supervisor.Journal.Events, Always, job, null);
}
