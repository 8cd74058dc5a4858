using SegmentRobot.Avr.Modbus;
using SegmentRobot.Controller.Buses;

namespace SegmentRobot.Controller.Tests.Buses;

public sealed class NoiseWatchTests
{
    [Theory]
    [InlineData(7, 50, false)]
    [InlineData(500, 50, false)]
    [InlineData(7, 2, true)]
    [InlineData(500, 2, true)]
    public void Frames_are_judged_however_reads_cut_them(int bytesInRead, int spoiltOneIn, bool isNoisy)
    {
        var (watch, chance) = (new NoiseWatch(), new Random(1));
        var stream = Enumerable.Range(0, 100).SelectMany(number =>
        {
            var frame = new byte[50];
            chance.NextBytes(frame);
            ModbusFrame.Seal(frame, frame.Length - ModbusFrame.CrcLength);
            frame[9] ^= (byte)(number % spoiltOneIn == 0 ? 1 : 0);
            return frame;
        });

        foreach (var read in stream.Chunk(bytesInRead))
        {
            watch.Hear(read);
        }

        Assert.Equal(isNoisy, watch.IsNoisy);
    }
}
