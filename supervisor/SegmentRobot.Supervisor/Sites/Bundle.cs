using SegmentRobot.Contracts.Robots;

namespace SegmentRobot.Supervisor.Sites;

/// <summary>The folder that is copied to one segment's Pi.</summary>
internal static class Bundle
{
    public static void Write(
        SiteFolder folder, Authority authority, SiteSettings settings, RobotDefinition robot, int segment)
    {
        var name = robot.Segments[segment].Name;
        var bundle = SiteLayout.BundleOf(robot.Name, name);
        authority.CertifySegment(robot.Name, name);
        folder.Write($"{bundle}/{SiteLayout.AuthorityCertificate}", authority.Pem);
        folder.WriteEditable($"{bundle}/{SiteLayout.ControllerFile}", Configuration(settings, robot, segment));
        if (!folder.Has($"{bundle}/{SiteLayout.SegmentKey}")
            || !folder.Has($"{bundle}/{SiteLayout.SegmentCertificate}"))
        {
            folder.Note(
                $"{folder.PathOf(bundle)} no longer holds its key and certificate. The Pi's copies still work; " +
                $"--replace {robot.Name}.{name} makes new ones.");
        }
    }

    // Names are quoted, since YAML gives a meaning to some, such as null.
    private static string Configuration(SiteSettings settings, RobotDefinition robot, int segment)
    {
        var standby = string.Concat(
            from ward in robot.Segments
            where ward.Guardian == segment
            select $"\n  - {{segment: '{ward.Name}', port: /dev/segbot/standby-{ward.Name}}}");
        return $"""
            robot: '{robot.Name}'
            segment: '{robot.Segments[segment].Name}'
            broker: mqtts://{settings.Endpoint(settings.MqttPort)}

            # Found from this file's folder.
            tls:
              ca: {SiteLayout.AuthorityCertificate}
              certificate: {SiteLayout.SegmentCertificate}
              key: {SiteLayout.SegmentKey}

            # This segment's own RS-485 bus, and the bus of each neighbour that it guards.
            port: /dev/ttyAMA0
            standby-ports:{(standby.Length > 0 ? standby : " []")}

            """;
    }
}
