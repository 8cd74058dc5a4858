namespace SegmentRobot.Bench.Tests.Faults;

/// <summary>A Pi has been blamed for its uplink, because no guardian could read its heartbeat.</summary>
public sealed class RollCallTests
{
    private readonly VirtualRig _rig;
    private readonly VirtualOperator _driver;

    public RollCallTests()
    {
        _rig = Laying(out _driver);
        _rig.Suffer("mid.standby-link");
        _rig.Inject("mid.uplink");
        _rig.Await(() => _rig.Incidents is [_, { Component: "mid.pi", State: "recovered" }], "the Pi is blamed");
        _rig.Run(2);
    }

    public static TheoryData<int> Moments => [.. Enumerable.Range(0, 16).Select(step => 5 * step)];

    [Fact]
    public void It_is_called_only_once_the_job_is_over()
    {
        _rig.Run(6);
        Assert.Equal(("mid.pi", true), (_rig.Incidents[1].Component, _rig.Incidents[1].Provisional));

        EndJob();
        _rig.Run(2);

        Assert.Equal(("mid.uplink", false), (_rig.Incidents[1].Component, _rig.Incidents[1].Provisional));
        Assert.True(_rig.Supervisor.Session.IsReady);
        _rig.AssertUnharmed();
    }

    [Theory]
    [MemberData(nameof(Moments))]
    public void A_job_that_begins_during_the_call_never_meets_its_answer_on_the_bus(int afterMs)
    {
        EndJob();
        _rig.Run(afterMs / 1000.0);

        _rig.Lay(1000);
        _rig.Run(3);

        Assert.True(_rig.IsRolling());
        _rig.AssertUnharmed();
    }

    private void EndJob() => _rig.Supervisor.Step(session => session.Helm.Release(_driver.Lease.Id));
}
