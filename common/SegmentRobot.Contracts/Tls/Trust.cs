using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SegmentRobot.Contracts.Files;

namespace SegmentRobot.Contracts.Tls;

/// <summary>Trust in one site's certificate authority, and in none of the system's.</summary>
internal sealed class Trust(X509Certificate2 authority)
{
    public static readonly Oid ServerUse = new("1.3.6.1.5.5.7.3.1");
    public static readonly Oid ClientUse = new("1.3.6.1.5.5.7.3.2");

    public X509Certificate2 Authority => authority;

    /// <exception cref="InvalidFileException">The file does not hold an authority's certificate.</exception>
    public static Trust Load(string path)
    {
        var certificate = PemFile.Certificate(path);
        return PemFile.IsAuthority(certificate)
            ? new Trust(certificate)
            : throw new ProblemList(path).Fatal(
                null, "the certificate is not that of a certificate authority", "Name the site's ca.crt");
    }

    /// <summary>For a client of the site's servers. The chain and the name are both checked.</summary>
    public SslClientAuthenticationOptions ClientOptions() => new() { CertificateChainPolicy = Policy(ServerUse) };

    /// <summary>Nothing is fetched from an address that a stranger's certificate names.</summary>
    public X509ChainPolicy Policy(Oid use) => new()
    {
        TrustMode = X509ChainTrustMode.CustomRootTrust,
        CustomTrustStore = { authority },
        ApplicationPolicy = { use },
        RevocationMode = X509RevocationMode.NoCheck,
        DisableCertificateDownloads = true,
    };

    public bool HasIssued(X509Certificate2 certificate, Oid use)
    {
        using var chain = new X509Chain { ChainPolicy = Policy(use) };
        try
        {
            return chain.Build(certificate);
        }
        catch (CryptographicException)
        {
            return false;
        }
    }
}
