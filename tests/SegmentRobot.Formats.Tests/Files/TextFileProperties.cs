using SegmentRobot.Contracts.Files;

namespace SegmentRobot.Formats.Tests.Files;

public sealed class TextFileProperties
{
    [Fact]
    public void Any_lines_read_back_however_they_were_saved() => Gen
        .Select(Texts.Prose.Select(line => $"key: {line}").Array[1, 6], Gen.OneOf(Saving.All))
        .Always(500, each =>
        {
            var text = string.Join('\n', each.Item1);
            Assert.Equal(text, Read(each.Item2.Bytes(text)));
        });

    [Fact]
    public void Any_bytes_are_clean_text_or_are_refused() => Gen
        .Select(
            Gen.OneOf<byte[]>([], [0xFF, 0xFE], [0xFE, 0xFF], [0xEF, 0xBB, 0xBF], [0xFF, 0xFE, 0, 0]),
            Gen.OneOf(Gen.Byte, Gen.OneOf<byte>(0, 10, 13, 26, 97, 0xD8, 0xDC)).Array[0, 12],
            (mark, rest) => (byte[])[.. mark, .. rest])
        .AreReadOrRefused(1000, bytes => Assert.DoesNotMatch(@"[\x00-\x08\x0B\r\x0E-\x1F]|^\uFEFF", Read(bytes)));

    private static string Read(byte[] bytes) => TextFile.Read(new MemoryStream(bytes), "file", bytes.Length);
}
