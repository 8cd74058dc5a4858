using System.Diagnostics;
using Google.Protobuf;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Journal.Postgres;

namespace SegmentRobot.Supervisor.Ownership;

/// <summary>
/// One supervisor's dealings with the fleet's leases in PostgreSQL, which alone decides who owns a robot. Each call may
/// throw <see cref="JournalException"/>.
/// </summary>
internal sealed class Registry(Database database, FleetOptions options, Owner self, TimeProvider clock)
{
    /// <summary>New at each start, so that no run of a supervisor inherits another's leases.</summary>
    public Guid Id { get; } = Guid.NewGuid();

    /// <param name="robots">Each with the status to show until it has had an owner.</param>
    /// <exception cref="InputException">A running supervisor has this name, or another broker or file.</exception>
    public void Enrol(IReadOnlyList<(RobotDefinition File, RobotStatus Status)> robots, bool hasOwnBroker)
    {
        RefuseRunningNamesake();
        var (rival, disputed) = database.Query(
            "CALL enrol($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, NULL, NULL)",
            row => (row[0] as string, row[1] as string),
            Id, self.Name, self.Server, self.Dashboard, hasOwnBroker, options.Lease,
            robots.Select(robot => robot.File.Name).ToArray(),
            robots.Select(robot => Fingerprint.Of(robot.File)).ToArray(),
            robots.Select(robot => robot.Status.ToByteArray()).ToArray(),
            options.ReplacesFiles)[0];
        if (rival is not null)
        {
            throw new InputException(disputed is null
                ? $"The supervisor {rival} is using {database.Address}, and one of the two has a broker of its own. " +
                    "Give every supervisor of a fleet the same --broker."
                : $"The robot file of {disputed} differs from the one that the supervisor {rival} runs with. " +
                    "Copy that file here, or add --replace-files to make this one the fleet's.");
        }
    }

    /// <summary>Extends the tenures that are still ours, and revokes the others.</summary>
    /// <returns>False if the fleet has struck this supervisor off.</returns>
    public bool Renew(IReadOnlyList<Tenure> tenures, bool isConnected)
    {
        var until = StartHold();
        var (renewed, isEnrolled) = database.Query(
            "CALL renew($1, $2, $3, $4, NULL, NULL)",
            row => (((long[])row[0]).ToHashSet(), row.GetBoolean(1)),
            Id, options.Lease, isConnected, Numbers(tenures))[0];
        foreach (var tenure in tenures)
        {
            if (renewed.Contains(tenure.Number))
            {
                tenure.Extend(until);
            }
            else
            {
                tenure.Revoke();
            }
        }

        return isEnrolled;
    }

    /// <summary>Takes those of the robots that have no other owner.</summary>
    public Dictionary<string, Tenure> Claim(IEnumerable<string> robots)
    {
        var until = StartHold();
        var (won, numbers) = database.Query(
            "CALL claim($1, $2, $3, NULL, NULL)",
            row => ((string[])row[0], (long[])row[1]),
            Id, options.Lease, robots.ToArray())[0];
        return won.Zip(numbers).ToDictionary(each => each.First, each => new Tenure(each.Second, self, until));
    }

    public void GiveUp(IEnumerable<Tenure> tenures, bool isLeaving = false) =>
        database.Call("CALL give_up($1, $2, $3)", Id, Numbers(tenures), isLeaving);

    public Roster Read() => new(
        database.Query(
            "SELECT id, name, server, dashboard, connected FROM supervisors WHERE expires > now() ORDER BY name, id",
            row => new Member(
                row.GetGuid(0),
                new Owner { Name = row.GetString(1), Server = row.GetString(2), Dashboard = row.GetString(3) },
                row.GetBoolean(4))),
        database.Query(
            """
            SELECT name, owner, expires < now(), tenure, ARRAY(
                SELECT id FROM files f JOIN supervisors s ON s.id = f.supervisor
                WHERE (f.robot, f.fingerprint) = (r.name, r.fingerprint) AND s.expires > now())
            FROM robots r ORDER BY name COLLATE "C"
            """,
            row => new Seat(row.GetString(0), row[1] as Guid?, row.GetBoolean(2), row.GetInt64(3), (Guid[])row[4])));

    private static long[] Numbers(IEnumerable<Tenure> tenures) => [.. tenures.Select(tenure => tenure.Number)];

    /// <summary>
    /// Enrolling takes a supervisor of the same name for this one's last run, and does not compare brokers or files
    /// with it. But two machines may have the same default name. Only one that runs renews its lease.
    /// </summary>
    private void RefuseRunningNamesake()
    {
        var (first, clock) = (Expiry(), Stopwatch.StartNew());
        while (first is not null && clock.Elapsed.TotalSeconds < FleetOptions.DefaultLeaseSeconds)
        {
            Thread.Sleep(FleetOptions.Round);
            if (Expiry() is not { } latest)
            {
                return;
            }

            if (latest > first)
            {
                throw new InputException(
                    $"A supervisor named {self.Name} is running with {database.Address}. " +
                    "Give this one a --name of its own.");
            }
        }

        DateTime? Expiry() => database.Query(
            "SELECT max(expires) FROM supervisors WHERE name = $1 AND expires > now()",
            row => row[0] as DateTime?,
            self.Name)[0];
    }

    /// <summary>From before the question, since the answer may be long on its way.</summary>
    private Deadline StartHold() => new(clock, options.Hold);
}
