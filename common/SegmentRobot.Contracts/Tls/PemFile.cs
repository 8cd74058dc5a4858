using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SegmentRobot.Contracts.Files;

namespace SegmentRobot.Contracts.Tls;

/// <summary>Reads certificates and keys, however they were saved on their way. No message quotes a file.</summary>
internal static class PemFile
{
    public const int MaxBytes = 64 * 1024;

    private const string Remedy = "Use the file as 'segbot init' wrote it";

    /// <exception cref="InvalidFileException">The file cannot be read, or holds no certificate.</exception>
    public static X509Certificate2 Certificate(string path) => Read(path, "no ECDSA certificate in PEM form", text =>
    {
        // These parts are decoded only when they are first used, and damage should show here.
        var certificate = X509Certificate2.CreateFromPem(text);
        using var key = certificate.GetECDsaPublicKey() ?? throw new CryptographicException();
        _ = (IsAuthority(certificate), certificate.PublicKey.ExportSubjectPublicKeyInfo());
        return certificate;
    });

    public static bool IsAuthority(X509Certificate2 certificate) =>
        certificate.Extensions.OfType<X509BasicConstraintsExtension>().Any(basic => basic.CertificateAuthority);

    /// <exception cref="InvalidFileException">The file cannot be read, or holds no private key.</exception>
    public static ECDsa Key(string path) => Read(path, "no unencrypted ECDSA private key in PEM form", text =>
    {
        var key = ECDsa.Create();
        key.ImportFromPem(text);

        // A public key imports as well, and fails only here.
        _ = key.SignData([], HashAlgorithmName.SHA256);
        return key;
    });

    /// <summary>A certificate with its key, ready for a handshake.</summary>
    /// <exception cref="InvalidFileException">One cannot be read, or they do not belong together.</exception>
    public static X509Certificate2 Pair(string certificatePath, string keyPath)
    {
        using var certificate = Certificate(certificatePath);
        using var key = Key(keyPath);
        if (!Match(certificate, key))
        {
            throw new ProblemList(keyPath).Fatal(
                null, $"this is not the key of {certificatePath}", "Take both files from the same place");
        }

        // Windows cannot use a key that is only in memory for TLS.
        var pair = certificate.CopyWithPrivateKey(key);
        return OperatingSystem.IsWindows()
            ? X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), password: null)
            : pair;
    }

    public static bool Match(X509Certificate2 certificate, ECDsa key) =>
        certificate.PublicKey.ExportSubjectPublicKeyInfo().AsSpan().SequenceEqual(key.ExportSubjectPublicKeyInfo());

    private static T Read<T>(string path, string lack, Func<string, T> parse)
    {
        var text = TextFile.Read(path, MaxBytes);
        try
        {
            return parse(text);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException or NotSupportedException)
        {
            throw new ProblemList(path).Fatal(null, $"the file holds {lack}, or a damaged one", Remedy);
        }
    }
}
