using System.Text;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Broker;

namespace SegmentRobot.Supervisor.Sites;

/// <summary>A folder with all that Mosquitto needs to keep the embedded broker's rules.</summary>
internal static class MosquittoFiles
{
    public const string Configuration = $"{SiteLayout.Mosquitto}/mosquitto.conf";
    public const string RevocationList = $"{SiteLayout.Mosquitto}/revoked.crl";

    public static void Write(
        SiteFolder folder, Authority authority, SiteSettings settings, IReadOnlyList<RobotDefinition> robots)
    {
        const string Here = SiteLayout.Mosquitto;
        using var key = PemFile.Key(folder.PathOf(SiteLayout.ServerKey));
        folder.Write($"{Here}/server.key", key.ExportPkcs8PrivateKeyPem());
        folder.Write($"{Here}/server.crt", Pem(SiteLayout.ServerCertificate));
        folder.Write($"{Here}/supervisors.crt", Pem(SiteLayout.ClientCertificate));
        folder.Write($"{Here}/ca.crt", authority.Pem);
        authority.ListRevoked(RevocationList);
        folder.WriteEditable($"{Here}/acl", Acl(robots));
        folder.WriteEditable(Configuration, Listeners(settings));

        string Pem(string name)
        {
            using var certificate = PemFile.Certificate(folder.PathOf(name));
            return certificate.ExportCertificatePem();
        }
    }

    private static string Acl(IReadOnlyList<RobotDefinition> robots)
    {
        var acl = new StringBuilder(
            "# A user is the common name in a certificate. What is not granted here is refused.\n\n" +
            $"user {Certificates.SupervisorName}\ntopic readwrite #\n");
        foreach (var rights in SegmentRights.Of(robots))
        {
            acl.Append("\nuser ").Append(rights.Name).Append('\n');
            acl.AppendJoin("", rights.Writes.Select(topic => $"topic write {topic}\n"));
            acl.AppendJoin("", rights.Reads.Select(topic => $"topic read {topic}\n"));
        }

        return acl.ToString();
    }

    private static string Listeners(SiteSettings settings)
    {
        // With no address, Mosquitto listens on all.
        var address = settings.IsLoopbackOnly ? $" {settings.Hosts[0]}" : "";
        var both = $"""
            certfile server.crt
            keyfile server.key
            require_certificate true
            use_identity_as_username true
            max_connections {BrokerLimits.Default.Connections}
            """;
        return $"""
            # Start Mosquitto 2 in this folder: mosquitto -c mosquitto.conf
            # Started by root, it becomes the user mosquitto, who must then own server.key.
            allow_anonymous false
            acl_file acl

            # With Nagle's algorithm, a command can wait for the acknowledgement of the packet before it.
            set_tcp_nodelay true
            max_packet_size {Payload.MaxPacketBytes}
            persistence false

            # For segments. The client id is taken from the certificate, so that none can push another out.
            listener {settings.MqttPort}{address}
            cafile ca.crt
            crlfile revoked.crl
            use_username_as_clientid true
            {both}

            # For supervisors, which need several client ids each. No segment's certificate is trusted here.
            listener {settings.SupervisorsPort}{address}
            cafile supervisors.crt
            {both}

            """;
    }
}
