using SegmentRobot.Bench.Swarms;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Bench.Tests.Swarms;

public sealed class ExcusedSilenceTests
{
    [Fact]
    public void While_the_supervisor_is_behind_a_silent_Pi_stops_the_robot_and_is_blamed_only_afterwards()
    {
        using var folder = new ScratchFolder();
        var rig = new VirtualRig(RobotFile.Load(SwarmFiles.Write(folder.Root, "ant", 3)), seed: 1);
        rig.Time.Run(TimeSpan.FromSeconds(3));
        rig.Begin(Order.Drive(rig.Robot, null));
        rig.Time.Run(TimeSpan.FromSeconds(1));
        Assert.True(rig.Status.Moving);

        rig.Pis[0].KillController();
        for (var ticks = 0; ticks < 50; ticks++)
        {
            rig.Supervisor.Session.ExcuseSilence();
            rig.Time.Run(RobotSession.TickPeriod);
        }

        Assert.False(rig.Status.Moving);
        Assert.Empty(rig.Supervisor.Session.Ledger.Incidents);
        rig.Time.Run(TimeSpan.FromSeconds(1));
        Assert.Equal("head.pi", Assert.Single(rig.Supervisor.Session.Ledger.Incidents).Component);
    }
}
