using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Supervisor.Sites;

/// <summary>Brings a site's certificates, bundles and Mosquitto files into line with its settings and robots.</summary>
internal static class SiteWriter
{
    /// <summary>A site on loopback, for robots that are simulated.</summary>
    public static Site Create(string folder, params IReadOnlyList<RobotDefinition> robots) =>
        Create(folder, new SiteSettings(["127.0.0.1"]), robots);

    public static Site Create(string folder, SiteSettings settings, params IReadOnlyList<RobotDefinition> robots)
    {
        var files = new SiteFolder(folder);
        files.Write(SiteLayout.Settings, settings.Text);
        Write(files, settings, robots, []);
        return Site.Load(folder);
    }

    /// <param name="lost">The segments whose certificates are to be revoked, and made anew if still wanted.</param>
    /// <exception cref="InputException">A file that is there cannot be used.</exception>
    public static void Write(
        SiteFolder folder,
        SiteSettings settings,
        IReadOnlyList<RobotDefinition> robots,
        IReadOnlyList<(string Robot, string Segment)> lost)
    {
        using var authority = new Authority(folder);
        authority.CertifySupervisor(settings.Hosts);
        foreach (var (robot, segment) in lost)
        {
            authority.Revoke(robot, segment);
        }

        foreach (var robot in robots)
        {
            for (var segment = 0; segment < robot.Segments.Length; segment++)
            {
                Bundle.Write(folder, authority, settings, robot, segment);
            }
        }

        MosquittoFiles.Write(folder, authority, settings, robots);
        NoteLeftovers(folder, robots);
    }

    /// <summary>Every segment that has ever been given a certificate.</summary>
    public static IEnumerable<(string Robot, string Segment)> Certified(SiteFolder folder) =>
        from path in folder.FilesIn(SiteLayout.Issued)
        let parts = Path.GetFileNameWithoutExtension(path).Split('.')
        where parts.Length == 3
        select (parts[1], parts[2]);

    private static void NoteLeftovers(SiteFolder folder, IReadOnlyList<RobotDefinition> robots)
    {
        var wanted = robots.SelectMany(robot => robot.Segments.Select(segment => (robot.Name, segment.Name)));
        foreach (var (robot, segment) in Certified(folder).Except(wanted))
        {
            using var issued = PemFile.Certificate(folder.PathOf(SiteLayout.IssuedTo(robot, segment)));
            if (!folder.Has(SiteLayout.RevocationOf(issued.SerialNumber)))
            {
                folder.Note(
                    $"No robot file names {robot}.{segment} now, so it has no rights. Its bundle is kept; " +
                    $"--replace {robot}.{segment} revokes its certificate.");
            }
        }
    }
}
