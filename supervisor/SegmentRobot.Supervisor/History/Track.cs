namespace SegmentRobot.Supervisor.History;

/// <summary>Gathers the readings of a robot, or of one segment, into rows.</summary>
/// <param name="changed">Gets each row that has something unwritten.</param>
internal sealed class Track<T>(string name, IReadOnlyList<Channel<T>> channels, List<Row> changed)
{
    private readonly Row?[] _open = new Row?[Row.SlotMs.Count];
    private readonly long[] _lastMs = new long[channels.Count];

    /// <summary>The finest row before the open one. Using it again keeps a swarm's memory steady.</summary>
    private Row? _spare;

    public void Add(long timeMs, T reading)
    {
        Span<(int, Extremes)> values = stackalloc (int, Extremes)[_lastMs.Length];
        var count = 0;
        for (var index = 0; index < _lastMs.Length; index++)
        {
            var channel = channels[index];
            if (channel.Read(reading) is { } value && double.IsFinite(value))
            {
                var steps = (int)Math.Clamp(Math.Round(value * channel.StepsPerUnit), -Row.MostSteps, Row.MostSteps);
                values[count++] = (index, new Extremes(steps, steps, AfterGap: timeMs - _lastMs[index] > Tape.GapMs));
                _lastMs[index] = timeMs;
            }
        }

        for (var tier = 0; tier < _open.Length; tier++)
        {
            var row = RowAt(tier, Row.NumberAt(tier, timeMs));
            if (row.Add(timeMs, values[..count]) && !row.IsUnwritten)
            {
                row.IsUnwritten = true;
                changed.Add(row);
            }
        }
    }

    /// <summary>Goes on in a new file, which must not repeat what the last one holds.</summary>
    public void Cut() => Array.Clear(_open);

    private Row RowAt(int tier, long number)
    {
        if (_open[tier] is { } open && open.Number == number)
        {
            return open;
        }

        var next = tier == 0 && _spare is { IsUnwritten: false } ? _spare : new Row(name, tier, channels.Count);
        _spare = tier == 0 ? _open[0] : _spare;
        return _open[tier] = next.Begin(number);
    }
}
