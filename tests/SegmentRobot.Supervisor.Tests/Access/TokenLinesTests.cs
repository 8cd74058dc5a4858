using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Tests.Access;

/// <summary>Properties, over seeded random files.</summary>
public sealed class TokenLinesTests
{
    private const int Seeds = 500;

    [Fact]
    public void What_is_written_is_read_back()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var (tokens, text) = Draw(new Random(seed));
            Assert.Equal(tokens, TokenLines.Parse(text, $"seed {seed}"));
            Assert.All(tokens, token => Assert.Equal(token.Name, People.NameOf(token.Name)));
        }
    }

    [Fact]
    public void A_slip_of_one_character_is_refused_or_brings_no_revoked_token_back_and_raises_no_role()
    {
        const string Slips = "0af9:-TZ \t\né\u200B";
        var refused = 0;
        for (var seed = 0; seed < 4 * Seeds; seed++)
        {
            var random = new Random(seed);
            var (tokens, text) = Draw(random);
            var at = random.Next(text.Length);
            var damaged = text[..at] + (seed % 3 == 0 ? "" : Slips[random.Next(Slips.Length)]) + text[(at + 1)..];
            try
            {
                foreach (var read in TokenLines.Parse(damaged, "tokens.txt").Where(token => token.Revoked is null))
                {
                    var written = tokens.Find(token => token.Hash == read.Hash);
                    Assert.True(
                        written is null || (written.Revoked, written.Role) == (null, read.Role), $"seed {seed}");
                }
            }
            catch (InvalidFileException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, Seeds, (4 * Seeds) - 1);
    }

    [Fact]
    public void A_token_that_is_pasted_anywhere_is_never_repeated_in_a_complaint()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var (text, secret) = (Draw(random).Text, TokenText.Prefix + random.GetString("abcXYZ789", 43));
            var pasted = text.Insert(random.Next(TokenLines.Heading.Length, text.Length), secret);

            var complaint = Assert.Throws<InvalidFileException>(() => TokenLines.Parse(pasted, "tokens.txt")).Message;
            Assert.DoesNotContain(secret[5..15], complaint + Wording.Quote(secret) + TokenText.Hide(pasted));
        }
    }

    private static (List<IssuedToken> Tokens, string Text) Draw(Random random)
    {
        List<IssuedToken> tokens = [];
        var text = TokenLines.Heading;
        for (var count = random.Next(1, 6); tokens.Count < count;)
        {
            var name =
                $"{random.GetString("abcXéß李@'._-", random.Next(1, 9))}{random.GetString(" -", 1)}{tokens.Count}";
            var time = DateTimeOffset.FromUnixTimeSeconds(random.Next());
            var token = new IssuedToken(name, (Role)random.Next(3), random.GetHexString(64, lowercase: true), time);
            text += $"{TokenLines.Issue(token)}\n";
            tokens.Add(random.Next(2) == 0 ? token : token with { Revoked = time.AddDays(1) });
            text += tokens[^1].Revoked is null ? "" : $"{TokenLines.Revocation(tokens[^1])}\n";
        }

        return (tokens, text);
    }
}
