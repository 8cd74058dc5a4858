using System.CommandLine;
using System.Net;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal.Postgres;
using SegmentRobot.Supervisor.Ownership;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Cli.Serving;

/// <summary>The flags that make a supervisor one of a fleet.</summary>
internal sealed class FleetFlags
{
    private readonly Option<string> _database = new("--database")
    {
        Description = "Keep the journal in PostgreSQL, and share the robots with the supervisors that do the same: " +
            "postgresql://USER@HOST/DATABASE. The password comes from PGPASSWORD or ~/.pgpass.",
        HelpName = "URL",
    };

    private readonly Option<string> _name = new("--name")
    {
        Description = "What the fleet calls this supervisor. By default the host and port of its API.",
        HelpName = "NAME",
    };

    private readonly Option<string> _advertise = new("--advertise")
    {
        Description = "Which of the site's hosts this machine is, for clients that are sent here.",
        HelpName = "HOST",
    };

    private readonly Option<double?> _lease = Usage.Number(
        "--lease",
        "SECONDS",
        $"How long a silent supervisor keeps its robots. By default {FleetOptions.DefaultLeaseSeconds}.");

    private readonly Option<bool> _replaceFiles = new("--replace-files")
    {
        Description = "Make these robot files the fleet's, though running supervisors have others.",
    };

    public FleetFlags(Command command) => Array.ForEach([_database, .. Dependents], command.Options.Add);

    private Option[] Dependents => [_name, _advertise, _lease, _replaceFiles];

    /// <summary>For the line that says that the supervisor is ready.</summary>
    public static string JournalPlace(SupervisorOptions options) =>
        options.Fleet?.Database.ToString() ?? options.DataFolder;

    public SupervisorOptions AddTo(SupervisorOptions options, Call call)
    {
        if (call.Get(_database) is not { } database)
        {
            return Dependents.FirstOrDefault(flag => call.Parsed.GetResult(flag) is { Implicit: false }) is { } stray
                ? throw new InputException($"{stray.Name} is for a supervisor in a fleet. Add --database URL.")
                : options;
        }

        var seconds = call.Get(_lease) ?? FleetOptions.DefaultLeaseSeconds;
        var name = call.Get(_name);
        return options with
        {
            Fleet = new FleetOptions(DatabaseAddress.Parse(database))
            {
                Name = name is null || People.NameOf(name) == name
                    ? name
                    : throw new InputException($"--name takes 1 to {People.LongestName} plain characters."),
                Host = HostOf(options, call.Get(_advertise)),
                Lease = seconds is >= FleetOptions.LeastLeaseSeconds and <= FleetOptions.MostLeaseSeconds
                    ? TimeSpan.FromSeconds(seconds)
                    : throw new InputException(
                        $"--lease takes {FleetOptions.LeastLeaseSeconds} to {FleetOptions.MostLeaseSeconds} seconds."),
                ReplacesFiles = call.Get(_replaceFiles),
            },
        };
    }

    /// <summary>Every machine has the same site, whose first host is right for only one of them.</summary>
    private static string? HostOf(SupervisorOptions options, string? given)
    {
        var hosts = options.Site?.Hosts.Where(host => !Loopback.Is(host)).ToList() ?? [];
        if (given is not null)
        {
            return Loopback.Is(given) || hosts.Contains(given, StringComparer.OrdinalIgnoreCase)
                ? given
                : throw new InputException(
                    $"--advertise {Wording.Quote(given)} is not in the site's certificate, so no client would accept " +
                    "it. Add it with 'segbot init DIR --host HOST', and use --site DIR.");
        }

        return IPAddress.IsLoopback(options.Listen) || hosts.Count < 2 || hosts.Contains($"{options.Listen}")
            ? null
            : throw new InputException(
                $"Say with --advertise which of the site's hosts this machine is: {string.Join(", ", hosts)}.");
    }
}
