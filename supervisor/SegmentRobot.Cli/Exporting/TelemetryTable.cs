using System.Buffers;
using System.Text;
using System.Text.Json;
using SegmentRobot.Cli.Analyze.Output;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Exporting;

/// <summary>Lays a stream of telemetry out in columns. Its rows can be read once.</summary>
internal sealed class TelemetryTable : IDisposable
{
    private readonly IEnumerator<TelemetryBlock> _blocks;
    private readonly ArrayBufferWriter<byte> _json = new();
    private readonly bool _hasExtremes;
    private readonly Action<string> _warn;

    /// <param name="hasExtremes">Two columns for each channel, and not one.</param>
    public TelemetryTable(IEnumerable<TelemetryBlock> blocks, bool hasExtremes, Action<string> warn)
    {
        (_blocks, _hasExtremes, _warn) = (blocks.GetEnumerator(), hasExtremes, warn);
        IEnumerable<string> channels = _blocks.MoveNext() ? _blocks.Current.Channels : [];
        var columns = hasExtremes ? channels.SelectMany(name => new[] { $"{name}.min", $"{name}.max" }) : channels;
        Sheet = new(["time", "robot", .. columns], CellsOf);
    }

    public Sheet<TelemetryRow> Sheet { get; }

    public IEnumerable<TelemetryRow> Rows
    {
        get
        {
            while (_blocks.MoveNext())
            {
                if (_blocks.Current.Warning is { Length: > 0 } warning)
                {
                    _warn(warning);
                }

                foreach (var row in _blocks.Current.Rows)
                {
                    yield return row;
                }
            }
        }
    }

    /// <summary>The keys are the headings. A channel with no value is left out.</summary>
    public string JsonOf(TelemetryRow row)
    {
        _json.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(_json))
        {
            json.WriteStartObject();
            foreach (var (heading, cell) in Sheet.Headings.Zip(CellsOf(row)))
            {
                if (cell.Text is { } text)
                {
                    json.WriteString(heading, text);
                }
                else if (cell.Number is { } number && double.IsFinite(number))
                {
                    json.WriteNumber(heading, number);
                }
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(_json.WrittenSpan);
    }

    public void Dispose() => _blocks.Dispose();

    private List<Cell> CellsOf(TelemetryRow row)
    {
        List<Cell> cells = new(Sheet.Headings.Count) { Sheets.TimeOf(row.Time), row.Robot };
        for (var channel = 0; channel < row.Min.Count; channel++)
        {
            // Where two readings share a tenth of a second, the one that is kept is the peak.
            var (low, high) = (row.Min[channel], row.Max[channel]);
            cells.Add(_hasExtremes ? low : double.MaxMagnitude(low, high));
            if (_hasExtremes)
            {
                cells.Add(high);
            }
        }

        return cells;
    }
}
