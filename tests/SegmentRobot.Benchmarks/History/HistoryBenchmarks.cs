using BenchmarkDotNet.Attributes;
using Google.Protobuf.WellKnownTypes;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Dashboard.History;
using SegmentRobot.Supervisor.History;

namespace SegmentRobot.Benchmarks.History;

/// <summary>BenchmarkDotNet derives from this class, so it is public and not sealed.</summary>
public class HistoryBenchmarks : IDisposable
{
    private Recording? _recording;

    private Recording Stored => _recording!;

    private HistoryReader Reader => new(Stored.Folder, TimeProvider.System);

    [GlobalSetup(Targets = [nameof(PlotsOfADay), nameof(PastStatus)])]
    public void StoreADay()
    {
        _recording = new Recording(RobotSource.Reference, robots: 1);
        for (var minute = 0; minute < TimeSpan.MinutesPerDay; minute++)
        {
            Stored.Store(Recording.TenthsPerMinute);
        }
    }

    [GlobalSetup(Target = nameof(StoreASecondOfAThousandSegments))]
    public void BuildSwarm() => _recording = new Recording("cable-layer-8", robots: 125);

    [GlobalCleanup]
    public void Dispose()
    {
        GC.SuppressFinalize(this);
        Interlocked.Exchange(ref _recording, null)?.Dispose();
    }

    /// <summary>All that the History page reads.</summary>
    [Benchmark]
    public HistoryReply PlotsOfADay()
    {
        var robot = Stored.Robot;
        return Reader.Read(robot, new HistoryRequest
        {
            From = Stored.Start.ToTimestamp(),
            MaxPoints = 300,
            Channels = { Quantity.Of(robot).Concat(Quantity.Of(robot, "tail")).Select(each => each.Channel) },
        });
    }

    [Benchmark]
    public RobotStatus PastStatus() => Reader.StatusAt(Stored.Robot, Stored.Start.AddHours(12).ToTimestamp()).Status
        ?? throw new InvalidOperationException("The middle of the day is not stored.");

    [Benchmark]
    public void StoreASecondOfAThousandSegments() => Stored.Store(tenths: 10);
}
