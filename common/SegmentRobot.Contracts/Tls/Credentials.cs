using System.Security.Cryptography.X509Certificates;

namespace SegmentRobot.Contracts.Tls;

/// <summary>Whom an MQTT client trusts, and the certificate, with its key, by which it proves who it is.</summary>
internal sealed class Credentials(Trust trust, X509Certificate2 certificate)
{
    public Trust Trust => trust;

    public X509Certificate2 Certificate => certificate;

    public string Name => NameIn(certificate);

    /// <summary>A segment's client id, which is also the common name in its certificate.</summary>
    public static string NameOf(string robot, string segment) => $"segbot.{robot}.{segment}";

    public static string NameIn(X509Certificate2 certificate) =>
        certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false);
}
