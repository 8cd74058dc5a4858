using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Supervisor.Sites;

/// <summary>Where everything is in a site's folder. Each path is relative to it.</summary>
internal static class SiteLayout
{
    public const string Settings = "site.yaml";
    public const string Robots = "robots";
    public const string AuthorityCertificate = "ca.crt";
    public const string AuthorityKey = "authority/ca.key";

    /// <summary>Each segment's present certificate, so that it can be revoked when its bundle is gone.</summary>
    public const string Issued = "authority/issued";

    /// <summary>The certificates that are refused, each under its serial number.</summary>
    public const string Revoked = "authority/revoked";

    public const string ServerCertificate = "supervisor/server.crt";
    public const string ServerKey = "supervisor/server.key";
    public const string ClientCertificate = "supervisor/client.crt";
    public const string ClientKey = "supervisor/client.key";
    public const string Bundles = "bundles";
    public const string Mosquitto = "mosquitto";

    /// <summary>Whatever <c>segbot init</c> has replaced, in a numbered folder for each run.</summary>
    public const string Previous = "previous";

    public const string SegmentCertificate = "segment.crt";
    public const string SegmentKey = "segment.key";
    public const string ControllerFile = "controller.yaml";

    public static string BundleOf(string robot, string segment) => $"{Bundles}/{robot}/{segment}";

    public static string IssuedTo(string robot, string segment) => $"{Issued}/{Credentials.NameOf(robot, segment)}.crt";

    public static string RevocationOf(string serialNumber) => $"{Revoked}/{serialNumber}.crt";
}
