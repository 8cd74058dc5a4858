using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Microsoft.Data.Sqlite;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.History;

namespace SegmentRobot.Supervisor.Export;

/// <summary>
/// Walks through history a window of twenty rows at a time, so its memory does not grow with the range. It holds no
/// transaction open, and so a slow reader cannot make a write-ahead log grow.
/// </summary>
internal sealed class TelemetryScan
{
    private const double LongestRowSeconds = 86_400;

    /// <summary>At 16 bytes each, a block stays far below the 4 MB that a gRPC client takes by default.</summary>
    private const int ValuesInBlock = 16_384;

    private readonly Dictionary<string, HistoryFile> _open = [];
    private readonly List<string> _warnings = [];
    private readonly List<(string Path, TimeRange Part)> _files = [];
    private readonly TelemetryLayout _layout;
    private readonly long _rowMs;
    private readonly int _tier;

    /// <exception cref="InputException">The time of a row is not one that is stored.</exception>
    public TelemetryScan(HistoryFolder folder, TelemetryLayout layout, Period period, double everySeconds)
    {
        var slots = everySeconds == 0 ? 1 : everySeconds * 1000 / Row.SlotMs[0];
        _rowMs = everySeconds <= LongestRowSeconds && slots >= 1 && Math.Abs(slots - Math.Round(slots)) < 1e-6
            ? (long)Math.Round(slots) * Row.SlotMs[0]
            : throw new InputException(
                $"A row cannot stand for {everySeconds} s. Give a multiple of 0.1, up to {LongestRowSeconds}.");
        (_layout, _tier) = (layout, Row.SlotMs.Count(slotMs => _rowMs % slotMs == 0) - 1);

        // Rows are whole, and count from 1970.
        var fromMs = (period.From ?? DateTimeOffset.UnixEpoch).ToUnixTimeMilliseconds();
        var toMs = (period.To ?? DateTimeOffset.MaxValue).ToUnixTimeMilliseconds();
        var range = new TimeRange(fromMs / _rowMs * _rowMs, ((toMs + _rowMs - 1) / _rowMs * _rowMs) - 1);
        foreach (var volume in folder.Volumes)
        {
            if (volume.Span is null)
            {
                Warn(volume.Path, "is empty, damaged, from a newer program or closed to this user");
            }
            else if (volume.Span.Value.Within(range) is { } part)
            {
                _files.Add((volume.Path, part));
            }
        }
    }

    private long WindowMs => _rowMs * Row.Slots;

    public IEnumerable<TelemetryBlock> Blocks()
    {
        yield return new TelemetryBlock { Channels = { _layout.Headings } };
        foreach (var rows in Rows().Chunk(Math.Max(1, ValuesInBlock / Math.Max(1, _layout.Headings.Count))))
        {
            yield return new TelemetryBlock { Rows = { rows } };
        }

        foreach (var warning in _warnings)
        {
            yield return new TelemetryBlock { Warning = warning };
        }
    }

    private IEnumerable<TelemetryRow> Rows()
    {
        try
        {
            for (var startMs = 0L; _files.Count > 0; startMs += WindowMs)
            {
                // Over the time when the supervisor was off.
                startMs = Math.Max(startMs, _files.Min(file => file.Part.FirstMs) / WindowMs * WindowMs);
                var window = new TimeRange(startMs, startMs + WindowMs - 1);
                var rows = new TelemetryRow?[Row.Slots * _layout.Robots.Count];
                _files.RemoveAll(file => !Read(file.Path, file.Part, window, rows));
                foreach (var row in rows.OfType<TelemetryRow>())
                {
                    yield return row;
                }
            }
        }
        finally
        {
            _open.Keys.ToList().ForEach(Close);
        }
    }

    /// <summary>Files overlap once the clock has been set back. A row then has the extremes of both.</summary>
    /// <returns>Whether the file has more.</returns>
    private bool Read(string path, TimeRange part, TimeRange window, TelemetryRow?[] rows)
    {
        try
        {
            if (part.Within(window) is { } shared)
            {
                var file = _open.GetValueOrDefault(path) ?? (_open[path] = HistoryFile.Open(path));
                for (var number = Row.NumberAt(_tier, shared.FirstMs); number <= Row.NumberAt(_tier, shared.LastMs);)
                {
                    Take(file, number++, shared, rows);
                }
            }

            if (part.LastMs > window.LastMs)
            {
                return true;
            }
        }
        catch (Exception error)
            when (error is SqliteException or InvalidProtocolBufferException or InvalidOperationException)
        {
            Warn(path, "is damaged, or was removed meanwhile");
        }

        Close(path);
        return false;
    }

    private void Take(HistoryFile file, long number, TimeRange shared, TelemetryRow?[] rows)
    {
        var slotMs = Row.SlotMs[_tier];
        foreach (var (place, (robot, tracks)) in _layout.Robots.Index())
        {
            var traces =
                from track in tracks
                from trace in file.RowOf(track.Name, _tier, number)?.Traces ?? []
                let column = track.Columns.ElementAtOrDefault((int)trace.Channel)
                where column is not null
                select (trace, column);
            foreach (var (trace, (index, stepsPerUnit)) in traces)
            {
                foreach (var (slot, value) in Row.Unpack(trace))
                {
                    var timeMs = ((number * Row.Slots) + slot) * slotMs;
                    if (timeMs + slotMs > shared.FirstMs && timeMs <= shared.LastMs)
                    {
                        var row = rows[(timeMs % WindowMs / _rowMs * _layout.Robots.Count) + place]
                            ??= NewRow(robot, timeMs);
                        row.Min[index] = double.MinNumber(row.Min[index], (double)value.Low / stepsPerUnit);
                        row.Max[index] = double.MaxNumber(row.Max[index], (double)value.High / stepsPerUnit);
                    }
                }
            }
        }
    }

    private TelemetryRow NewRow(string robot, long timeMs) => new()
    {
        Time = DateTimeOffset.FromUnixTimeMilliseconds(timeMs / _rowMs * _rowMs).ToTimestamp(),
        Robot = robot,
        Min = { Enumerable.Repeat(double.NaN, _layout.Headings.Count) },
        Max = { Enumerable.Repeat(double.NaN, _layout.Headings.Count) },
    };

    private void Warn(string path, string why) =>
        _warnings.Add($"{HistoryFolder.Name}/{Path.GetFileName(path)} {why}, so telemetry may be missing.");

    private void Close(string path)
    {
        if (_open.Remove(path, out var file))
        {
            file.Dispose();
        }
    }
}
