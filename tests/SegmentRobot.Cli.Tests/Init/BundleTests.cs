using System.Text;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Files;

namespace SegmentRobot.Cli.Tests.Init;

/// <summary>A bundle that has suffered on its way to the Pi, as the controller reads it.</summary>
public sealed class BundleTests : InitBench
{
    private const string Mid = "bundles/cable-layer-3/mid";

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public async Task It_reads_the_same_with_a_byte_order_mark_and_CRLF(string encoding)
    {
        await StartAsync();
        var certificate = Bundle("mid").Identity.Broker.Credentials!.Certificate;
        foreach (var path in Directory.GetFiles(PathOf(Mid)))
        {
            File.WriteAllText(path, File.ReadAllText(path).ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));
        }

        Assert.Equal(certificate, Bundle("mid").Identity.Broker.Credentials!.Certificate);
    }

    [Theory]
    [InlineData("key: segment.key", "key: ../head/segment.key", "this is not the key of")]
    [InlineData("key: segment.key", "key: segment.crt", "no unencrypted ECDSA private key")]
    [InlineData("key: segment.key", "key: gone.key", "gone.key: there is no such file")]
    [InlineData("ca: ca.crt", "ca: segment.crt", "not that of a certificate authority")]
    [InlineData("ca: ca.crt", "ca: segment.key", "no ECDSA certificate in PEM form")]
    [InlineData(": segment.", ": ../head/segment.", "'segbot.cable-layer-3.head', and this is segbot.")]
    [InlineData(": segment.", ": ../../../supervisor/server.", "gave to a segment")]
    [InlineData("mqtts:", "mqtt:", "always runs over TLS")]
    [InlineData("key: segment.key", "key: |\n    KEY", "'key' is not a file's path")]
    public async Task A_slip_is_named_without_showing_the_key(string from, string to, string words)
    {
        await StartAsync();
        var key = File.ReadAllLines(PathOf($"{Mid}/segment.key"));
        Edit($"{Mid}/controller.yaml", from, to.Replace("KEY", string.Join("\n    ", key), StringComparison.Ordinal));

        var message = Assert.Throws<InvalidFileException>(() => Bundle("mid")).Message;

        Assert.Contains(words, message, StringComparison.Ordinal);
        Assert.All(key, line => Assert.DoesNotContain(line, message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("ca.crt", 1)]
    [InlineData("segment.crt", 2)]
    [InlineData("segment.key", 3)]
    public async Task A_damaged_file_is_read_or_refused_and_never_crashes_the_controller(string name, int seed)
    {
        await StartAsync();
        var (path, random, refused) = (PathOf($"{Mid}/{name}"), new Random(seed), 0);
        var sound = File.ReadAllText(path);
        for (var trial = 0; trial < 60; trial++)
        {
            var (at, letter) = (random.Next(sound.Length), (char)random.Next('+', 'z'));
            File.WriteAllText(path, trial % 6 == 0 ? sound[..at] : $"{sound[..at]}{letter}{sound[(at + 1)..]}");
            var error = Record.Exception(() => Bundle("mid"));
            Assert.True(error is null or InputException, $"Trial {trial}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 15, 60);
    }
}
