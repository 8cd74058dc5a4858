using System.Security.Cryptography.X509Certificates;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Supervisor.Sites;

/// <summary>The folder that holds a site's certificates and tokens, as a supervisor sees it.</summary>
internal sealed class Site
{
    private Site(string folder)
    {
        Folder = folder;
        Settings = SiteSettings.Load(PathOf(SiteLayout.Settings));
        Trust = Trust.Load(AuthorityFile);
        ServerCertificate = PemFile.Pair(PathOf(SiteLayout.ServerCertificate), PathOf(SiteLayout.ServerKey));
        Credentials = new(Trust, PemFile.Pair(PathOf(SiteLayout.ClientCertificate), PathOf(SiteLayout.ClientKey)));
    }

    public string Folder { get; }

    public SiteSettings Settings { get; }

    public IReadOnlyList<string> Hosts => Settings.Hosts;

    public Trust Trust { get; }

    public string AuthorityFile => PathOf(SiteLayout.AuthorityCertificate);

    /// <summary>For all three ports, with its key.</summary>
    public X509Certificate2 ServerCertificate { get; }

    /// <summary>The supervisor's own, as a client of the broker.</summary>
    public Credentials Credentials { get; }

    /// <summary>Read afresh each time.</summary>
    /// <exception cref="InputException">A robot file is wrong, or there is none.</exception>
    public IReadOnlyList<RobotDefinition> Robots => SiteRobots.Load(Folder) is { Count: > 0 } robots
        ? robots
        : throw new InputException(
            $"{PathOf(SiteLayout.Robots)} holds no robot file. Add one with 'segbot init {Folder} --robot ROBOT'.");

    /// <summary>Needs neither the authority's key nor the bundles, and writes nothing.</summary>
    /// <exception cref="InputException">It is no site, or a file in it cannot be used.</exception>
    public static Site Load(string folder)
    {
        if (folder.Length == 0 || !File.Exists(Path.Combine(folder, SiteLayout.Settings)))
        {
            throw new InputException(
                $"'{folder}' is not a site that you may read: no {SiteLayout.Settings} is found there. " +
                "Name the folder that 'segbot init' wrote, as the user who owns it.");
        }

        var site = new Site(folder);
        var named = Certificates.HostsIn(site.ServerCertificate);
        var flaw = !site.Trust.HasIssued(site.ServerCertificate, Trust.ServerUse) ? "is not from this site's authority"
            : site.Hosts.FirstOrDefault(host => !named.Contains(host)) is { } lacking ? $"does not name {lacking}"
            : null;
        return flaw is null
            ? site
            : throw new ProblemList(site.PathOf(SiteLayout.ServerCertificate)).Fatal(
                null, $"the certificate {flaw}", $"Run 'segbot init {folder}' again");
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>The serial numbers of the revoked certificates, as the folder has them now.</summary>
    /// <exception cref="IOException">The folder cannot be read, so nobody can be known to be welcome.</exception>
    public HashSet<string> ReadRevoked()
    {
        try
        {
            var files = Directory.GetFiles(PathOf(SiteLayout.Revoked));
            return [.. files.Select(path => Path.GetFileNameWithoutExtension(path))];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    /// <summary>The broker as a simulated segment reaches it, with the credentials in its bundle.</summary>
    /// <exception cref="InputException">The site has no such bundle.</exception>
    public BrokerAddress BrokerFor(string robot, string segment, BrokerAddress broker)
    {
        var bundle = PathOf(SiteLayout.BundleOf(robot, segment));
        var certificate = PemFile.Pair(
            Path.Combine(bundle, SiteLayout.SegmentCertificate), Path.Combine(bundle, SiteLayout.SegmentKey));
        return broker with { Credentials = new(Trust, certificate) };
    }
}
