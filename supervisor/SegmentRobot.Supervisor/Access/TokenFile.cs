using System.Diagnostics;
using System.Text;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Contracts.Files;

namespace SegmentRobot.Supervisor.Access;

/// <summary>
/// A site's tokens, as hashes. The file only grows, in place: so it keeps its owner when root adds a token, a running
/// supervisor never finds it missing, and it shows who could do what when.
/// </summary>
internal sealed class TokenFile(string siteFolder)
{
    public const string Name = "tokens.txt";

    /// <summary>Issuing ends at half of this, which leaves room to revoke every token.</summary>
    public const int MostBytes = 1024 * 1024;

    private static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(5);

    public string Path { get; } = System.IO.Path.Combine(siteFolder, Name);

    /// <summary>Every token that was ever issued, oldest first.</summary>
    /// <exception cref="InvalidFileException">It cannot be read, or a line is damaged.</exception>
    public IReadOnlyList<IssuedToken> Read() => TokenLines.Parse(ReadText(), Path);

    /// <summary>Returns the token, which is kept nowhere. It makes the file if there is none.</summary>
    /// <exception cref="InputException">The name is unfit or has a token, or the file cannot be written.</exception>
    public string Issue(string name, Role role)
    {
        name = name.Trim();
        if (TokenLines.ObjectionTo(name) is { } objection)
        {
            throw new InputException($"{Wording.Quote(name)} cannot be a name: {objection}. {TokenLines.NameAdvice}.");
        }

        var secret = TokenText.Draw();
        Append(tokens => tokens.FirstOrDefault(token => token.IsHeldBy(name)) is { } held
            ? throw new InputException(
                $"{held.Name} has a token already, as {held.Role.WithArticle()}. Revoke it first, or use another name.")
            : TokenLines.Issue(new(name, role, TokenText.Hash(secret), DateTimeOffset.UtcNow)));
        return secret;
    }

    /// <exception cref="InputException">Nobody of that name has a token, or the file cannot be written.</exception>
    public IssuedToken Revoke(string name)
    {
        IssuedToken? revoked = null;
        Append(tokens =>
        {
            var held = tokens.FirstOrDefault(token => token.IsHeldBy(name.Trim())) ?? throw new InputException(
                $"{Wording.Quote(name)} has no token to revoke. 'segbot token list' shows who has one.");
            return TokenLines.Revocation(revoked = held with { Revoked = DateTimeOffset.UtcNow });
        });
        return revoked!;
    }

    private string ReadText()
    {
        try
        {
            return TextFile.Read(Path, MostBytes);
        }
        catch (InvalidFileException error) when (error.InnerException is FileNotFoundException)
        {
            return "";
        }
    }

    private void Append(Func<IReadOnlyList<IssuedToken>, string> compose)
    {
        try
        {
            using var turn = TakeTurn();
            var text = ReadText();
            var line = compose(TokenLines.Parse(text, Path));
            var whole = Encoding.UTF8.GetBytes(
                $"{(text.Length == 0 ? TokenLines.Heading : text)}{(text is [.., not '\n'] ? "\n" : "")}{line}\n");

            // The last half is kept for revocations, which are shorter than issues and must never be refused.
            if (whole.Length > MostBytes / 2 && line.StartsWith(TokenLines.Issued, StringComparison.Ordinal))
            {
                throw new InputException($"{Path} is full. Delete both lines of some revoked tokens from it.");
            }

            using var file = PrivateFile.Open(Path, FileMode.OpenOrCreate);
            Extend(file, whole);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{Path} cannot be written ({error.Message.TrimEnd('.')}). " +
                "Run this as the owner of the site's folder, and check that its disk has room.",
                error);
        }
    }

    /// <summary>A file that an editor has saved in another form is written afresh, and any other only grows.</summary>
    private static void Extend(FileStream file, byte[] whole)
    {
        var old = new byte[file.Length];
        file.ReadExactly(old);
        var kept = whole.AsSpan().CommonPrefixLength(old);
        try
        {
            file.Position = kept;
            file.Write(whole.AsSpan(kept));
            file.SetLength(whole.Length);
            file.Flush(flushToDisk: true);
        }
        catch (IOException)
        {
            // Half a line would lock everybody out.
            file.SetLength(old.Length);
            file.Position = kept;
            file.Write(old.AsSpan(kept));
            throw;
        }
    }

    /// <summary>The lock is on a file of its own, since a lock on this one would keep the supervisor out too.</summary>
    private FileStream TakeTurn()
    {
        var path = System.IO.Path.ChangeExtension(Path, "lock");
        for (var waited = Stopwatch.StartNew(); ; Thread.Sleep(10))
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
            }
            catch (IOException) when (File.Exists(path) && waited.Elapsed < LockPatience)
            {
                // Another segbot is writing, which takes a few milliseconds.
            }
        }
    }
}
