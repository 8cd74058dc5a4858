using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Access;

/// <summary>Ties a lease to the person who took it. Its id is no secret: it is easily guessed.</summary>
internal sealed class LeaseWarden(FleetSource source)
{
    /// <summary>
    /// Why this person may not renew or release that lease, or null if they may. A lease that is not known is nobody's,
    /// and the answer to it is that it has expired.
    /// </summary>
    public string? Objection(Caller caller, string robot, string id) =>
        source.Fleet.One(robot).Look(session => session.Helm.Describe(id).Job?.Holder) is { } holder
        && holder != caller.Name
            ? $"This lease is {holder}'s, and nobody else can renew or release it. To halt the robot, use stop."
            : null;

    /// <summary>Stops whatever this person is driving, without waiting for the lease to run out.</summary>
    public void EndLeasesOf(Caller caller)
    {
        foreach (var host in source.Started.IsCompletedSuccessfully ? source.Fleet.Robots : [])
        {
            try
            {
                host.Step(session =>
                {
                    if (session.Helm.Current?.Holder == caller.Name)
                    {
                        session.Helm.End(Ending.Stopped, $"the token of {caller.Name} is no longer accepted");
                    }

                    return true;
                });
            }
            catch (RefusalException)
            {
                // The robot's session has closed, and that has ended its lease.
            }
        }
    }
}
