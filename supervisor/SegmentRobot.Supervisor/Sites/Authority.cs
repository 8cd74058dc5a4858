using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Supervisor.Sites;

/// <summary>
/// A site's certificate authority, at work in its folder. Each step looks at what is there and writes what is lacking,
/// in such an order that a run which was cut short is finished by the next.
/// </summary>
internal sealed class Authority : IDisposable
{
    private readonly SiteFolder _folder;
    private readonly ECDsa _key;
    private readonly Trust _trust;

    /// <exception cref="InputException">The authority's files are damaged, or its key is gone.</exception>
    public Authority(SiteFolder folder)
    {
        _folder = folder;
        RequireKey(folder);
        _key = KeyIn(SiteLayout.AuthorityKey);
        if (!folder.Has(SiteLayout.AuthorityCertificate))
        {
            Write(SiteLayout.AuthorityCertificate, Certificates.Authority(_key));
        }

        _trust = Trust.Load(folder.PathOf(SiteLayout.AuthorityCertificate));
        if (!PemFile.Match(_trust.Authority, _key))
        {
            throw new ProblemList(folder.PathOf(SiteLayout.AuthorityKey)).Fatal(
                null, $"this is not the key of {SiteLayout.AuthorityCertificate}", "Put back the site's own");
        }
    }

    public string Pem => _trust.Authority.ExportCertificatePem();

    /// <exception cref="InputException">The site has an authority, and not its key.</exception>
    public static void RequireKey(SiteFolder folder)
    {
        if (!folder.Has(SiteLayout.AuthorityKey)
            && (folder.Has(SiteLayout.AuthorityCertificate) || folder.Has(SiteLayout.ServerCertificate)))
        {
            throw new InputException(
                $"{folder.PathOf(SiteLayout.AuthorityKey)} is missing, and a new authority would lock out every " +
                "segment. Put it back, or make a new site in another folder.");
        }
    }

    public void CertifySupervisor(IReadOnlyList<string> hosts)
    {
        using var serverKey = KeyIn(SiteLayout.ServerKey);
        using var server = Read(SiteLayout.ServerCertificate);
        if (server is null || !PemFile.Match(server, serverKey) || !_trust.HasIssued(server, Trust.ServerUse)
            || !Certificates.HostsIn(server).SetEquals(hosts.Union(Certificates.LoopbackHosts)))
        {
            Write(SiteLayout.ServerCertificate, Certificates.Server(hosts, serverKey, _trust.Authority, _key));
        }

        using var clientKey = KeyIn(SiteLayout.ClientKey);
        using var client = Read(SiteLayout.ClientCertificate);
        if (client is null || !PemFile.Match(client, clientKey))
        {
            Write(SiteLayout.ClientCertificate, Certificates.SupervisorAsClient(clientKey));
        }
    }

    /// <summary>A segment that has a good certificate keeps it, even if its only copy is on the Pi.</summary>
    public void CertifySegment(string robot, string segment)
    {
        using var issued = Read(SiteLayout.IssuedTo(robot, segment));
        if (issued is not null && !_folder.Has(SiteLayout.RevocationOf(issued.SerialNumber)))
        {
            return;
        }

        var bundle = SiteLayout.BundleOf(robot, segment);
        using var key = Certificates.NewKey();
        using var certificate = Certificates.Segment(Credentials.NameOf(robot, segment), key, _trust.Authority, _key);
        _folder.Write($"{bundle}/{SiteLayout.SegmentKey}", key.ExportPkcs8PrivateKeyPem());
        _folder.Write($"{bundle}/{SiteLayout.SegmentCertificate}", certificate.ExportCertificatePem());
        _folder.Write(SiteLayout.IssuedTo(robot, segment), certificate.ExportCertificatePem());
    }

    public void Revoke(string robot, string segment)
    {
        var issued = PemFile.Certificate(_folder.PathOf(SiteLayout.IssuedTo(robot, segment)));
        Write(SiteLayout.RevocationOf(issued.SerialNumber), issued);
    }

    /// <summary>No two signatures are alike, so the list is signed again only when its entries change.</summary>
    public void ListRevoked(string name)
    {
        List<string> numbers = [.. _folder.FilesIn(SiteLayout.Revoked).Select(SerialNumberIn)];
        if (!_folder.Has(name) || !Lists(_folder.PathOf(name), numbers))
        {
            _folder.Write(name, Certificates.RevocationList(numbers, _trust.Authority, _key));
        }
    }

    public void Dispose() => _key.Dispose();

    private static string SerialNumberIn(string path)
    {
        using var certificate = PemFile.Certificate(path);
        return certificate.SerialNumber;
    }

    private static bool Lists(string path, List<string> serialNumbers)
    {
        try
        {
            // The list's own number is the count of its entries.
            var list = CertificateRevocationListBuilder.LoadPem(File.ReadAllText(path), out var count);
            return count == serialNumbers.Count
                && serialNumbers.All(number => list.RemoveEntry(Convert.FromHexString(number)));
        }
        catch (CryptographicException)
        {
            return false;
        }
    }

    private ECDsa KeyIn(string name)
    {
        if (!_folder.Has(name))
        {
            using var key = Certificates.NewKey();
            _folder.Write(name, key.ExportPkcs8PrivateKeyPem());
        }

        return PemFile.Key(_folder.PathOf(name));
    }

    private X509Certificate2? Read(string name) => _folder.Has(name) ? PemFile.Certificate(_folder.PathOf(name)) : null;

    private void Write(string name, X509Certificate2 certificate)
    {
        using (certificate)
        {
            _folder.Write(name, certificate.ExportCertificatePem());
        }
    }
}
