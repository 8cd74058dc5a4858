using System.IO.Pipelines;
using Microsoft.AspNetCore.Connections;
using SegmentRobot.Supervisor.Broker;

namespace SegmentRobot.Supervisor.Tests.Broker;

public sealed class PacketSizeGuardTests
{
    private readonly Pipe _pipe = new();
    private readonly List<string> _refusals = [];

    private PacketSizeGuard Guard => new(new Transport(_pipe.Reader, _pipe.Writer), _refusals.Add);

    [Theory]
    [InlineData("C000")] // A ping.
    [InlineData("30808010")] // Exactly 256 KiB.
    [InlineData("3002FFFF")] // What follows a length is not part of it.
    [InlineData("30FF")] // The length is still on its way.
    public async Task A_packet_within_the_limit_passes_unchanged(string start)
    {
        await _pipe.Writer.WriteAsync(Convert.FromHexString(start));

        var read = await Guard.ReadAsync();

        Assert.Equal(start, Convert.ToHexString(read.Buffer.FirstSpan));
        Assert.Empty(_refusals);
    }

    [Theory]
    [InlineData("30818010")] // One byte over.
    [InlineData("10FFFFFF7F")] // The most that MQTT can announce, in a client's first packet.
    public async Task A_larger_packet_is_refused_on_its_header_alone(string header)
    {
        await _pipe.Writer.WriteAsync(Convert.FromHexString(header));

        await Assert.ThrowsAsync<ConnectionAbortedException>(async () => await Guard.ReadAsync());

        Assert.Contains("over the limit of 262144", Assert.Single(_refusals), StringComparison.Ordinal);
    }

    private sealed record Transport(PipeReader Input, PipeWriter Output) : IDuplexPipe;
}
