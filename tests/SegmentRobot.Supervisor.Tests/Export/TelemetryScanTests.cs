using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Export;
using SegmentRobot.Supervisor.Tests.History;
using SegmentRobot.Supervisor.Tests.Status;

namespace SegmentRobot.Supervisor.Tests.Export;

public sealed class TelemetryScanTests : IDisposable
{
    private readonly HistoryBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Every_reading_comes_out_once_and_in_order_across_files_and_a_day_off()
    {
        _bench.Run(7.3, Volts, flushSeconds: 10);
        _bench.Restart(afterSeconds: 0);
        _bench.Run(5, Volts, flushSeconds: 10);
        _bench.Restart(afterSeconds: 86_400);
        _bench.Run(3, Volts, flushSeconds: 10);

        var tenths = Enumerable.Range(0, 123).Concat(Enumerable.Range(864_123, 30)).Where(t => Volts(t) is not null);
        Assert.Equal(tenths.Select(tenth => (tenth / 10.0, Volts(tenth)!.Value, Volts(tenth)!.Value)), Rows(new()));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(5)]
    [InlineData(60)]
    [InlineData(80)]
    public void A_longer_row_has_the_extremes_of_its_readings(double seconds)
    {
        _bench.Run(70, Volts, flushSeconds: 100);
        _bench.Restart(afterSeconds: 0);
        _bench.Run(60, Volts, flushSeconds: 100);

        var (origin, tenths) = (HistoryBench.At(0).Seconds * 10, (long)(seconds * 10));
        var expected = Enumerable.Range(0, 1300).Where(tenth => Volts(tenth) is not null)
            .GroupBy(tenth => ((origin + tenth) / tenths * tenths) - origin, tenth => Volts(tenth)!.Value)
            .Select(row => (row.Key / 10.0, row.Min(), row.Max()));
        Assert.Equal(expected, Rows(new() { EverySeconds = seconds }));
    }

    [Fact]
    public void A_range_holds_its_beginning_and_not_its_end()
    {
        _bench.Run(5);

        var rows = Rows(new() { Selection = new() { From = HistoryBench.At(1.8), To = HistoryBench.At(2.2) } });

        Assert.Equal([1.8, 1.9, 2.0, 2.1], rows.Select(row => row.Seconds));
    }

    [Fact]
    public void History_is_read_only_as_far_as_it_is_asked_for_and_a_file_that_has_gone_is_named()
    {
        _bench.Run(100, flushSeconds: 100);
        _bench.Restart(afterSeconds: 10);
        _bench.Run(1);
        _bench.Restart(afterSeconds: 10);
        _bench.Run(2);
        using var blocks = Archivist().Telemetry(new()).GetEnumerator();
        Assert.True(blocks.MoveNext() && blocks.MoveNext());
        List<TelemetryBlock> all = [blocks.Current];

        _bench.Folder.Remove(_bench.Folder.Volumes[1].Path);
        while (blocks.MoveNext())
        {
            all.Add(blocks.Current);
        }

        Assert.Equal(1000 + 20, all.Sum(block => block.Rows.Count));
        Assert.StartsWith("history/00000002.db is damaged, or was removed", all[^1].Warning);
    }

    [Fact]
    public void Robots_share_the_columns_whose_names_they_share()
    {
        _bench.Run(0.1);

        var blocks = Archivist(("other", ["mid", "aft"])).Telemetry(new()).ToList();

        var columns = blocks[0].Channels;
        Assert.Equal(columns.Distinct(), columns);
        Assert.Contains("aft.supply_volts", columns);
        var row = Assert.Single(blocks[1].Rows);
        Assert.Equal([HistoryBench.Supply], columns.Where((_, index) => !double.IsNaN(row.Min[index])));
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.25)]
    [InlineData(-1)]
    [InlineData(86_401)]
    [InlineData(double.NaN)]
    public void A_row_of_a_time_that_is_not_stored_is_refused(double seconds) => Assert.Contains(
        "multiple of 0.1", Assert.Throws<InputException>(() => Rows(new() { EverySeconds = seconds })).Message);

    private static double? Volts(long tenth) => tenth % 17 == 5 ? null : (2000 + (tenth * 37 % 701)) / 100.0;

    private Archivist Archivist(params (string Name, IReadOnlyList<string> Segments)[] others) => new(
        [],
        others.Prepend((Snapshots.Robot.Name, ["head", "mid", "tail"])).ToDictionary(),
        () => _bench.Folder,
        _ => Snapshots.Robot);

    private List<(double Seconds, double Min, double Max)> Rows(TelemetryExportRequest request)
    {
        request.Channels.Add(HistoryBench.Supply);
        return
        [
            .. Archivist().Telemetry(request).SelectMany(block => block.Rows).Select(row =>
                (Math.Round((row.Time - HistoryBench.At(0)).ToTimeSpan().TotalSeconds, 1), row.Min[0], row.Max[0])),
        ];
    }
}
