using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Controller.Hosting.Configuration;

/// <summary>Reads the configuration's <c>tls</c>, and the three files that it names.</summary>
internal static class TlsSection
{
    /// <param name="folder">The configuration's own, from which relative paths are found.</param>
    /// <param name="name">What the certificate must name. Null if the robot or the segment could not be read.</param>
    /// <returns>Null after a problem.</returns>
    public static Credentials? Read(YamlValue section, string folder, string? name)
    {
        var keys = section.Mapping("ca", "certificate", "key");
        var (authority, certificate, key) =
            (PathIn("ca", "ca.crt"), PathIn("certificate", "segment.crt"), PathIn("key", "segment.key"));
        if (authority is null || certificate is null || key is null)
        {
            return null;
        }

        try
        {
            var credentials = new Credentials(Trust.Load(authority), PemFile.Pair(certificate, key));
            var flaw = !credentials.Trust.HasIssued(credentials.Certificate, Trust.ClientUse)
                ? $"is not one that {authority} gave to a segment"
                : name is null || credentials.Name == name ? null
                : $"is that of {Wording.Quote(credentials.Name)}, and this is {name}";
            if (flaw is null)
            {
                return credentials;
            }

            section.Report($"{certificate} {flaw}", "Copy this segment's whole bundle again");
        }
        catch (InvalidFileException error)
        {
            section.Report($"{error.FileName}: {error.Problems[0].Cause}", error.Problems[0].Remedy);
        }

        return null;

        string? PathIn(string key, string example)
        {
            var value = keys.Required(key, example);
            var text = value.Text("a file's path");
            if (text is null || !(text.Contains("-----", StringComparison.Ordinal) || text.Any(char.IsControl)))
            {
                return text is null ? null : Path.Combine(folder, text);
            }

            // Not quoted, since it may be the key itself.
            value.Report($"{value.Label} is not a file's path", $"Name the file, as in '{key}: {example}'");
            return null;
        }
    }
}
