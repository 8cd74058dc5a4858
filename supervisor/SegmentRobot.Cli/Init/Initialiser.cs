using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.Schemas;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Sessions;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Init;

/// <summary>Checks all that was asked for, and only then writes the site.</summary>
internal static class Initialiser
{
    private static readonly string[] OwnNames =
    [
        SiteLayout.AuthorityCertificate, SiteLayout.AuthorityKey, SiteLayout.ServerCertificate, SiteLayout.Bundles,
        SiteLayout.Mosquitto,
    ];

    /// <exception cref="InputException">The request or a file is wrong, or the folder cannot be written.</exception>
    /// <exception cref="RefusalException">Another run is at work on the folder.</exception>
    public static InitOutcome Run(InitRequest request)
    {
        if (string.IsNullOrWhiteSpace(request.Folder) || File.Exists(request.Folder))
        {
            throw new InputException($"'{request.Folder}' cannot be a site's folder. Name a folder, such as site.");
        }

        try
        {
            return Write(request, new SiteFolder(request.Folder));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The site in {request.Folder} cannot be written ({error.Message.TrimEnd('.')}). " +
                "Mend that, and run this again as the folder's owner.",
                error);
        }
    }

    private static InitOutcome Write(InitRequest request, SiteFolder folder)
    {
        var isNew = !folder.Has(SiteLayout.Settings);
        if (isNew && OwnNames.FirstOrDefault(folder.Has) is { } taken)
        {
            throw new InputException(
                $"{folder.PathOf(taken)} exists, and {SiteLayout.Settings} does not. Put {SiteLayout.Settings} " +
                "back if this is a site, and otherwise name a new folder.");
        }

        Authority.RequireKey(folder);
        var present = isNew ? null : SiteSettings.Load(folder.PathOf(SiteLayout.Settings));
        var settings = SettingsFor(request, present);
        List<RobotDefinition> robots = [.. SiteRobots.Load(folder.Root)];
        var added = NewRobot.For(request, folder, robots);
        List<(string, string)> lost = [.. request.Lost.Select(name => Certified(name, folder))];
        var tokens = new TokenFile(folder.Root);
        var needsToken = !File.Exists(tokens.Path) || tokens.Read().Count == 0;
        if (TokenLines.ObjectionTo(request.Engineer) is { } objection)
        {
            throw new InputException($"--engineer cannot be used: {objection}. Give a person's name.");
        }

        using var alone = Lock(folder);
        if (present is null || present.Text != settings.Text)
        {
            folder.Write(SiteLayout.Settings, settings.Text);
        }

        foreach (var schema in FileSchema.All)
        {
            folder.Write($"{SiteLayout.Robots}/{schema.FileName}", schema.Text);
        }

        if (added is not null)
        {
            folder.Write(added.FileName, added.Text);
            robots.Add(added.Robot);
        }

        SiteWriter.Write(folder, settings, [.. robots.OrderBy(robot => robot.Name, StringComparer.Ordinal)], lost);
        return new(folder, settings, robots, isNew, needsToken ? tokens.Issue(request.Engineer, Role.Engineer) : null);
    }

    private static SiteSettings SettingsFor(InitRequest request, SiteSettings? present)
    {
        var given = request.Hosts.Select(text => HostName.Read(text)
            ?? throw new InputException($"--host cannot be {Wording.Quote(text)}. Give {HostName.Wanted}."));

        // The old names stay, since Pis in the field still connect by them.
        List<string> hosts = [.. given.Union(present?.Hosts ?? [])];
        if (hosts.Count > SiteSettings.MostHosts)
        {
            throw new InputException(
                $"A site has at most {SiteSettings.MostHosts} hosts. Remove some from {SiteLayout.Settings}.");
        }

        var settings = new SiteSettings(hosts.Count > 0 ? hosts : ThisMachine.Hosts());
        return request.MqttPort is 0 or > SiteSettings.HighestMqttPort
            ? throw new InputException(
                $"--mqtt-port cannot be {request.MqttPort}. Give a port from 1 to {SiteSettings.HighestMqttPort}.")
            : settings with { MqttPort = (int?)request.MqttPort ?? present?.MqttPort ?? settings.MqttPort };
    }

    private static (string Robot, string Segment) Certified(string name, SiteFolder folder)
    {
        var known = SiteWriter.Certified(folder).ToDictionary(each => $"{each.Robot}.{each.Segment}");
        return known.TryGetValue(name, out var found) ? found : throw new InputException(
            $"This site has given no certificate to {Wording.Quote(name)}. Give --replace a ROBOT.SEGMENT" +
            (known.Count > 0 ? $", such as {Wording.Nearest(name, known.Keys)}." : " of an existing site."));
    }

    private static FileStream Lock(SiteFolder folder)
    {
        Directory.CreateDirectory(folder.Root);
        var path = folder.PathOf(".init.lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new RefusalException(
                $"{folder.Root} cannot be locked ({error.Message.TrimEnd('.')}). Let any other 'segbot init' end.",
                error);
        }
    }
}
