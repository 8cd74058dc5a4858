using System.Net;
using System.Numerics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Supervisor.Sites;

/// <summary>Makes a site's keys, certificates and revocation list. It reads no clock and no file.</summary>
internal static class Certificates
{
    public const string SupervisorName = "segbot-supervisor";

    /// <summary>The supervisor reaches its own ports by these, so its certificate always names them.</summary>
    public static readonly IReadOnlyList<string> LoopbackHosts = ["localhost", "127.0.0.1", "::1"];

    // A Pi has no clock until it finds a time server, and a site may have none. So a certificate is valid at every time
    // that Linux can be set to, and ends by revocation. The last date is RFC 5280's way to say that there is no end.
    private static readonly DateTimeOffset Beginning = DateTimeOffset.UnixEpoch;
    private static readonly DateTimeOffset NoEnd = new(9999, 12, 31, 23, 59, 59, TimeSpan.Zero);

    public static ECDsa NewKey() => ECDsa.Create(ECCurve.NamedCurves.nistP256);

    /// <summary>Its name comes from its key, so that two sites' authorities never share one.</summary>
    public static X509Certificate2 Authority(ECDsa key)
    {
        var mark = Convert.ToHexStringLower(SHA256.HashData(key.ExportSubjectPublicKeyInfo()), 0, 6);
        var request = Request($"SegmentRobot site {mark}", key);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign | X509KeyUsageFlags.CrlSign, critical: true));
        return Sign(request, request.SubjectName, key);
    }

    public static X509Certificate2 Server(
        IEnumerable<string> hosts, ECDsa key, X509Certificate2 authority, ECDsa authorityKey)
    {
        var names = new SubjectAlternativeNameBuilder();
        foreach (var host in hosts.Union(LoopbackHosts))
        {
            if (IPAddress.TryParse(host, out var address))
            {
                names.AddIpAddress(address);
            }
            else
            {
                names.AddDnsName(host);
            }
        }

        var request = Leaf("SegmentRobot supervisor", key, Trust.ServerUse);
        request.CertificateExtensions.Add(names.Build());
        return Issue(request, authority, authorityKey);
    }

    /// <summary>Good for a client alone, so that a stolen one cannot pass for the supervisor's.</summary>
    public static X509Certificate2 Segment(string name, ECDsa key, X509Certificate2 authority, ECDsa authorityKey) =>
        Issue(Leaf(name, key, Trust.ClientUse), authority, authorityKey);

    /// <summary>
    /// It signs itself. Mosquitto has a port on which clients choose their own ids, and which trusts nothing else.
    /// </summary>
    public static X509Certificate2 SupervisorAsClient(ECDsa key)
    {
        var request = Leaf(SupervisorName, key, Trust.ClientUse);
        return Sign(request, request.SubjectName, key);
    }

    public static string RevocationList(
        IReadOnlyCollection<string> serialNumbers, X509Certificate2 authority, ECDsa authorityKey)
    {
        var list = new CertificateRevocationListBuilder();
        foreach (var number in serialNumbers)
        {
            list.AddEntry(Convert.FromHexString(number), Beginning);
        }

        var signed = list.Build(
            authority.SubjectName,
            X509SignatureGenerator.CreateForECDsa(authorityKey),
            new BigInteger(serialNumbers.Count),
            NoEnd,
            HashAlgorithmName.SHA256,
            KeyOf(authority),
            Beginning);
        return PemEncoding.WriteString("X509 CRL", signed);
    }

    public static HashSet<string> HostsIn(X509Certificate2 certificate) =>
    [
        .. certificate.Extensions.OfType<X509SubjectAlternativeNameExtension>().SelectMany(names =>
            names.EnumerateDnsNames().Concat(names.EnumerateIPAddresses().Select(address => address.ToString()))),
    ];

    private static CertificateRequest Request(string commonName, ECDsa key)
    {
        var name = new X500DistinguishedNameBuilder();
        name.AddCommonName(commonName);
        var request = new CertificateRequest(name.Build(), key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private static CertificateRequest Leaf(string commonName, ECDsa key, Oid use)
    {
        var request = Request(commonName, key);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([use], critical: false));
        return request;
    }

    private static X509Certificate2 Issue(CertificateRequest request, X509Certificate2 authority, ECDsa authorityKey)
    {
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, true));
        request.CertificateExtensions.Add(KeyOf(authority));
        return Sign(request, authority.SubjectName, authorityKey);
    }

    private static X509AuthorityKeyIdentifierExtension KeyOf(X509Certificate2 authority) =>
        X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
            authority, includeKeyIdentifier: true, includeIssuerAndSerial: false);

    private static X509Certificate2 Sign(CertificateRequest request, X500DistinguishedName issuer, ECDsa issuerKey)
    {
        // The first byte keeps the number positive, and of one length.
        byte[] serialNumber = [0x40, .. RandomNumberGenerator.GetBytes(15)];
        return request.Create(issuer, X509SignatureGenerator.CreateForECDsa(issuerKey), Beginning, NoEnd, serialNumber);
    }
}
