using SegmentRobot.Avr.Flashing;
using SegmentRobot.Avr.Hex;
using SegmentRobot.Avr.Images;
using SegmentRobot.Avr.Modbus;

namespace SegmentRobot.Formats.Tests.Bus;

/// <summary>STK500 replies, and the header of an image.</summary>
public sealed class BootloaderProperties
{
    [Fact]
    public void Any_page_is_read_back() => Gen.Byte.Array[FlashLayout.PageSize]
        .SelectMany(page => ScriptedLine.Answering([Stk500.InSync, .. page, Stk500.Ok]))
        .Always(200, line =>
        {
            var page = new byte[FlashLayout.PageSize];
            Assert.Equal(ModbusOutcome.Done, new BootloaderLink(line).ReadPage(page));
            Assert.Equal(line.Reply[1..^1], page);
        });

    [Fact]
    public void A_write_is_done_only_if_the_bootloader_says_so() => Gen
        .OneOf(Gen.OneOf(Stk500.InSync, Stk500.Ok, Stk500.Failed).Array[0, 3], Gen.Byte.Array[0, 400])
        .SelectMany(ScriptedLine.Answering)
        .Always(500, line =>
        {
            var isDone = new BootloaderLink(line).WritePage(new byte[FlashLayout.PageSize]) == ModbusOutcome.Done;

            // Bytes behind a whole reply spoil it only if they arrive with it.
            if (line.Reply is not [Stk500.InSync, Stk500.Ok, _, ..])
            {
                Assert.Equal(line.Reply is [Stk500.InSync, Stk500.Ok], isDone);
            }
        });

    [Fact]
    public void An_image_with_any_byte_changed_or_cut_short_is_neither_sound_nor_flashed()
    {
        var good = FirmwareImage.KnownGood.Bytes.ToArray().AsMemory();
        var places = Gen.OneOf(Gen.Int[FlashLayout.HeaderAddress, FlashLayout.HeaderEnd], Gen.Int[0, good.Length - 1]);

        Gen.Select(places, Gen.Int[1, 255], Gen.Bool).Always(300, each =>
        {
            var (at, flipped, isCut) = each;
            byte[] image = [.. good.Span[..at], (byte)(good.Span[at] ^ flipped), .. isCut ? [] : good.Span[(at + 1)..]];
            Assert.False(ImageHeader.IsSound(image));
            Assert.NotNull(FirmwareImage.Objection(MemoryImage.Of(0, image)));
        });
    }
}
