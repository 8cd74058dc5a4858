using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.Supervisor.Tests.Access;

public sealed class TokenFileTests : IDisposable
{
    private readonly ScratchFolder _site = new();

    private TokenFile Tokens => new(_site.Root);

    public void Dispose() => _site.Dispose();

    [Fact]
    public void Only_a_hash_is_stored_and_only_its_owner_can_read_it()
    {
        var token = Tokens.Issue("Ada Byron", Role.Operator);

        Assert.True(TokenText.IsWellFormed(token));
        Assert.DoesNotContain(token[TokenText.Prefix.Length..], File.ReadAllText(Tokens.Path));
        var stored = Assert.Single(Tokens.Read());
        Assert.Equal(("Ada Byron", Role.Operator, TokenText.Hash(token)), (stored.Name, stored.Role, stored.Hash));
        Assert.True(OperatingSystem.IsWindows()
            || File.GetUnixFileMode(Tokens.Path) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    [Fact]
    public void A_name_has_one_token_at_a_time()
    {
        Tokens.Issue("ada", Role.Viewer);
        Assert.Contains("Revoke it", Assert.Throws<InputException>(() => Tokens.Issue("ADA", Role.Viewer)).Message);

        Tokens.Revoke("Ada");
        Assert.Contains("has no token", Assert.Throws<InputException>(() => Tokens.Revoke("ada")).Message);
        Tokens.Issue("ada", Role.Engineer);
        Assert.Equal([false, true], Tokens.Read().Select(token => token.IsHeldBy("ada")));
    }

    [Theory]
    [InlineData(" ", "empty")]
    [InlineData("ada\nissued", "cannot show plainly")]
    [InlineData("ada\u202Enimda", "cannot show plainly")]
    [InlineData("ada\u200B", "cannot show plainly")]
    [InlineData("Someone", "those who have no token")]
    [InlineData("sgbt_abc", "looks like a token")]
    public void A_name_that_could_pass_for_another_is_refused(string name, string cause)
    {
        Assert.Contains(cause, Assert.Throws<InputException>(() => Tokens.Issue(name, Role.Viewer)).Message);
        Assert.False(File.Exists(Tokens.Path));
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    public void A_file_that_an_editor_has_saved_reads_the_same_and_can_be_added_to(string encoding, string lineEnd)
    {
        Tokens.Issue("Zoë 李", Role.Engineer);
        var before = Tokens.Read();
        var saved = File.ReadAllText(Tokens.Path).TrimEnd().Replace("\n", lineEnd);
        File.WriteAllText(Tokens.Path, saved, Encoding.GetEncoding(encoding));

        Assert.Equal(before, Tokens.Read());
        Tokens.Issue("bo", Role.Viewer);
        Assert.Equal(["Zoë 李", "bo"], Tokens.Read().Select(token => token.Name));
    }

    [Fact]
    public void Tokens_that_are_issued_at_the_same_time_are_all_kept()
    {
        Parallel.For(0, 8, number => Tokens.Issue($"crew {number}", Role.Viewer));
        Assert.Equal(8, Tokens.Read().Count);
    }

    [Fact]
    public void A_damaged_file_is_left_alone_and_admits_nobody_until_it_is_mended()
    {
        var (kept, revoked) = (Tokens.Issue("ada", Role.Viewer), Tokens.Issue("bo", Role.Engineer));
        Tokens.Revoke("bo");
        using var keyring = new Keyring(Tokens, NullLogger<Keyring>.Instance);
        var ada = keyring.Find(TokenText.Hash(kept))!;
        var sound = File.ReadAllText(Tokens.Path);

        File.WriteAllText(Tokens.Path, sound[..^10]);
        Assert.Contains("tokens.txt:4", Assert.Throws<InvalidFileException>(() => Tokens.Issue("cy", default)).Message);
        Assert.Equal(sound[..^10], File.ReadAllText(Tokens.Path));
        Assert.All([kept, revoked], token => Assert.Null(keyring.Find(TokenText.Hash(token))));
        Assert.Equal((true, Denial.Unreadable), (ada.Ended.IsCancellationRequested, keyring.WhyNot(ada.Hash)));

        File.WriteAllText(Tokens.Path, sound);
        Assert.Equal("ada", keyring.Find(ada.Hash)?.Name);
        Assert.Equal(Denial.Revoked, keyring.WhyNot(TokenText.Hash(revoked)));
    }

    [Fact]
    public void A_change_ends_only_the_tokens_that_it_touches_even_through_a_link()
    {
        var (ada, bo) = (Tokens.Issue("ada", Role.Viewer), Tokens.Issue("bo", Role.Engineer));
        var linked = new TokenFile(Directory.CreateDirectory(_site.PathOf("copy")).FullName);
        File.CreateSymbolicLink(linked.Path, Tokens.Path);
        using var keyring = new Keyring(linked, NullLogger<Keyring>.Instance);
        var callers = new[] { ada, bo }.Select(token => keyring.Find(TokenText.Hash(token))!).ToList();

        Tokens.Issue("cy", Role.Viewer);
        Tokens.Revoke("bo");

        Assert.Null(keyring.Find(TokenText.Hash(bo)));
        Assert.Equal([false, true], callers.Select(caller => caller.Ended.IsCancellationRequested));
    }

    [Fact]
    public void A_full_file_takes_no_more_tokens_but_still_takes_a_revocation()
    {
        Tokens.Issue("ada", Role.Viewer);
        File.AppendAllText(Tokens.Path, $"#{new string('-', TokenFile.MostBytes / 2)}\n");

        Assert.Contains("is full", Assert.Throws<InputException>(() => Tokens.Issue("bo", Role.Viewer)).Message);
        Assert.NotNull(Tokens.Revoke("ada").Revoked);
    }
}
