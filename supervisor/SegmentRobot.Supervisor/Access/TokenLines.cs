using System.Globalization;
using System.Text;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Access;

/// <param name="Hash">SHA-256 of the token, in lower-case hex.</param>
internal sealed record IssuedToken(
    string Name, Role Role, string Hash, DateTimeOffset Issued, DateTimeOffset? Revoked = null)
{
    public bool IsHeldBy(string name) => Revoked is null && Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}

/// <summary>
/// The lines of the token file. One that cannot be read spoils the whole file, since it may have been a revocation.
/// No complaint quotes a line, since someone may have pasted a token there.
/// </summary>
internal static class TokenLines
{
    public const string Issued = "issued";
    public const string Heading = "# Hashes of this site's tokens. Change it with 'segbot token add' and 'revoke'.\n";
    public const string NameAdvice = "Use letters, digits, single spaces and . _ - @ ', such as ada or Ada Byron";

    private const string Revoked = "revoked";
    private const string HashMark = "sha256:";
    private const int HashDigits = 64;
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss'Z'";

    public static string Issue(IssuedToken token) =>
        $"{Issued}  {Write(token.Issued)} {HashMark}{token.Hash} {token.Role.Name()} {token.Name}";

    public static string Revocation(IssuedToken token) =>
        $"{Revoked} {Write(token.Revoked!.Value)} {HashMark}{token.Hash}";

    /// <summary>Why a name would not stand for one person in the journal, or null if it would.</summary>
    public static string? ObjectionTo(string name) =>
        name.Length == 0 ? "it is empty"
        : name.Contains(TokenText.Prefix, StringComparison.Ordinal) ? "it looks like a token"
        : name.EnumerateRunes().Count() > People.LongestName ? $"it is longer than {People.LongestName} characters"
        : !name.EnumerateRunes().All(IsFit) || name.Contains("  ", StringComparison.Ordinal)
            ? "it has a character that the journal cannot show plainly"
        : new[] { People.NameOf(""), Keyring.OwnName }.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? "the journal uses it for those who have no token"
        : null;

    /// <exception cref="InvalidFileException">A line is damaged.</exception>
    public static IReadOnlyList<IssuedToken> Parse(string text, string fileName)
    {
        var problems = new ProblemList(fileName);
        var tokens = new OrderedDictionary<string, IssuedToken>();
        var holders = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, line) in text.Split('\n').Index())
        {
            var words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is not ([] or [['#', ..], ..]) && Take(words) is { } cause)
            {
                throw problems.Fatal(index + 1, cause, "Mend or delete the line: until then no token is accepted");
            }
        }

        return [.. tokens.Values];

        string? Take(string[] words) =>
            words is not ([Issued, _, _, _, _, ..] or [Revoked, _, _])
                ? $"the line is neither '{Issued} TIME HASH ROLE NAME' nor '{Revoked} TIME HASH'"
            : ReadTime(words[1]) is not { } time ? "the time is not written as 2026-01-31T08:00:00Z"
            : ReadHash(words[2]) is not { } hash ? $"the hash is not '{HashMark}' and {HashDigits} hex digits"
            : words[0] == Revoked ? Revoke(hash, time)
            : Roles.Find(words[3]) is not { } role ? $"the role is not {Roles.Choices}"
            : Add(new IssuedToken(string.Join(' ', words[4..]), role, hash, time));

        string? Add(IssuedToken token) =>
            token.Name.Contains(TextFile.Undecodable) ? "the name is in a legacy code page, not UTF-8"
            : ObjectionTo(token.Name) is { } objection ? $"the name cannot be used, as {objection}"
            : !tokens.TryAdd(token.Hash, token) ? "this token is issued twice"
            : !holders.Add(token.Name) ? $"{token.Name} has a token already"
            : null;

        string? Revoke(string hash, DateTimeOffset time)
        {
            if (tokens.GetValueOrDefault(hash) is { Revoked: null } token)
            {
                tokens[hash] = token with { Revoked = time };
                holders.Remove(token.Name);
            }

            return tokens.ContainsKey(hash) ? null : "this revokes a token that no earlier line issues";
        }
    }

    private static bool IsFit(Rune letter) =>
        Rune.IsLetterOrDigit(letter)
        || letter.Value is ' ' or '.' or '_' or '-' or '@' or '\''
        || Rune.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static string Write(DateTimeOffset time) =>
        time.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture);

    private static DateTimeOffset? ReadTime(string word) => DateTimeOffset.TryParseExact(
        word, TimeFormat, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) ? time : null;

    private static string? ReadHash(string word) =>
        word.StartsWith(HashMark, StringComparison.Ordinal)
        && word[HashMark.Length..] is { Length: HashDigits } digits
        && digits.All(char.IsAsciiHexDigit)
            ? digits.ToLowerInvariant()
            : null;
}
