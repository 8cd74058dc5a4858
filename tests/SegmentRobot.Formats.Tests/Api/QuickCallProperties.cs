using SegmentRobot.Cli.Client;

namespace SegmentRobot.Formats.Tests.Api;

/// <summary>The HTTP/2 frames that <c>segbot status</c> reads by itself.</summary>
public sealed class QuickCallProperties
{
    private const byte Data = 0, Headers = 1, Ping = 6, EndStream = 1;

    /// <summary>A message, and the frames that carry it in pieces, with others between them.</summary>
    private static readonly Gen<(byte[] Message, byte[] Frames)> Replies =
        from message in Gen.Byte.Array[0, 200]
        from piece in Gen.Int[1, 64]
        let body = (byte[])[0, 0, 0, 0, (byte)message.Length, .. message]
        let pieces = body.Chunk(piece).SelectMany(each => Frame(Data, 0, each).Concat(Frame(Ping, 0, new byte[8])))
        select (message, (byte[])[.. Frame(Headers, 0, [0x88]), .. pieces, .. Frame(Headers, EndStream, [])]);

    [Fact]
    public void Any_message_is_read_back_however_it_is_cut_into_frames() =>
        Replies.Always(200, reply => Assert.Equal(reply.Message, Answer(reply.Frames)));

    [Fact]
    public void A_reply_that_breaks_off_is_no_answer() => Replies
        .SelectMany(reply => Gen.Int[0, reply.Frames.Length - 1].Select(length => reply.Frames[..length]))
        .Always(200, frames => Assert.Null(Answer(frames)));

    [Fact]
    public void A_changed_byte_gives_no_answer_or_one_of_the_announced_length() => (
        from reply in Replies
        from at in Gen.Int[0, reply.Frames.Length - 1]
        from other in Gen.Byte
        select (reply.Message.Length, (byte[])[.. reply.Frames[..at], other, .. reply.Frames[(at + 1)..]]))
        .Always(1000, each => Assert.Equal(each.Length, Answer(each.Item2)?.Length ?? each.Length));

    private static byte[] Frame(byte type, byte flags, byte[] payload) =>
        [0, 0, (byte)payload.Length, type, flags, 0, 0, 0, 1, .. payload];

    /// <summary>As its caller does, this takes a line that ends early for no answer.</summary>
    private static byte[]? Answer(byte[] frames)
    {
        try
        {
            return QuickCall.Answer(new Line(frames));
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }

    private sealed class Line(byte[] frames) : MemoryStream(frames)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            // What the client acknowledges goes to the server, and not over what is still to be read.
        }
    }
}
