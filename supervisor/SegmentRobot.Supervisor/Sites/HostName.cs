using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace SegmentRobot.Supervisor.Sites;

/// <summary>A name or an address by which the base station is reached, and which its certificate names.</summary>
internal static class HostName
{
    public const string Wanted = "a host name or an IP address with no port, such as base.local or 192.168.4.1";

    private const int LongestName = 253;
    private const int LongestLabel = 63;

    /// <summary>In the form that a certificate holds, or null if it is neither.</summary>
    public static string? Read(string text)
    {
        if (Address(text) is { } address)
        {
            return address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any) ? null : address.ToString();
        }

        string name;
        try
        {
            name = new IdnMapping().GetAscii(text.ToLowerInvariant()).TrimEnd('.');
        }
        catch (ArgumentException)
        {
            return null;
        }

        // A name that ends in a number is a mistyped address.
        var labels = name.Split('.');
        return name.Length <= LongestName && labels.All(IsLabel) && !labels[^1].All(char.IsAsciiDigit)
            && !IPAddress.TryParse(name, out _)
            ? name
            : null;
    }

    /// <summary>Only the usual spellings: the library would also take "10.1", a port, or "010" as octal.</summary>
    public static IPAddress? Address(string text) => IPAddress.TryParse(text, out var address)
        && (address.AddressFamily == AddressFamily.InterNetwork
            ? address.ToString() == text
            : !text.Contains('%') && !text.Contains("]:", StringComparison.Ordinal))
            ? address
            : null;

    private static bool IsLabel(string label) => label is { Length: > 0 and <= LongestLabel }
        && char.IsAsciiLetterOrDigit(label[0]) && char.IsAsciiLetterOrDigit(label[^1])
        && label.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');
}
