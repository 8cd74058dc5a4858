using System.Security.Cryptography;
using System.Text;

namespace SegmentRobot.Contracts.Access;

/// <summary>A person's token as it is written. Its prefix lets a message, or a secret scanner, recognise one.</summary>
internal static class TokenText
{
    public const string Prefix = "sgbt_";

    /// <summary>Letters and digits alone, so that a double click selects all of it. 43 of them hold 256 bits.</summary>
    private const int Letters = 43;

    private const string Alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

    public static string Draw() => Prefix + RandomNumberGenerator.GetString(Alphabet, Letters);

    public static bool IsWellFormed(string text) =>
        text.Length == Prefix.Length + Letters
        && text.StartsWith(Prefix, StringComparison.Ordinal)
        && text.Skip(Prefix.Length).All(char.IsAsciiLetterOrDigit);

    /// <summary>A token is random and cannot be guessed, so a salt or a slow hash would add nothing.</summary>
    public static string Hash(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <summary>The text without any token, whole or cut short, that was pasted in the wrong place.</summary>
    public static string Hide(string text) => text.Split(Prefix) is [var first, _, ..] parts
        ? first + string.Concat(parts.Skip(1).Select(
            part => $"{Prefix}***{string.Concat(part.SkipWhile(char.IsAsciiLetterOrDigit))}"))
        : text;
}
