using Google.Protobuf;

namespace SegmentRobot.Supervisor.History;

/// <summary>The extremes of one channel in one slot of time, in steps.</summary>
internal readonly record struct Extremes(int Low, int High, bool AfterGap)
{
    public Extremes With(Extremes other) =>
        new(Math.Min(Low, other.Low), Math.Max(High, other.High), AfterGap || other.AfterGap);
}

/// <summary>
/// Twenty slots of a track's channels. Every value goes into four tiers, with slots of 0.1, 2, 40 and 800 s, so that
/// reading any range takes about as many rows as it is to have points.
/// </summary>
internal sealed class Row(string track, int tier, int channels)
{
    public const int Slots = 20;

    /// <summary>So that the difference of any two values fits an int.</summary>
    public const int MostSteps = 1_000_000_000;

    /// <summary>A swarm packs thousands of rows a second.</summary>
    [ThreadStatic]
    private static (StoredRow Row, List<StoredTrace> Traces)? Scratch;

    private readonly uint[] _filled = new uint[channels];
    private readonly Extremes[] _slots = new Extremes[channels * Slots];

    /// <summary>The length of a slot, by tier.</summary>
    public static IReadOnlyList<long> SlotMs { get; } = [100, 2000, 40_000, 800_000];

    public string Track => track;

    public int Tier => tier;

    /// <summary>Rows of a tier are counted from 1970.</summary>
    public long Number { get; private set; }

    /// <summary>It has changed since it was last written, and is in the batch.</summary>
    public bool IsUnwritten { get; set; }

    public static long NumberAt(int tier, long timeMs) => timeMs / (SlotMs[tier] * Slots);

    public static IEnumerable<(int Slot, Extremes Value)> Unpack(StoredTrace trace)
    {
        var (low, taken, count) = (0, 0, Math.Min(trace.LowSteps.Count, trace.Spreads.Count));
        for (var slot = 0; slot < Slots && taken < count; slot++)
        {
            if (Has(trace.Filled, slot))
            {
                low += trace.LowSteps[taken];
                yield return (slot, new Extremes(low, low + (int)trace.Spreads[taken++], Has(trace.AfterGap, slot)));
            }
        }
    }

    /// <summary>Empties it, to stand for another stretch of time.</summary>
    public Row Begin(long number)
    {
        Number = number;
        Array.Clear(_filled);
        return this;
    }

    /// <summary>Returns whether the row has changed. One with long slots seldom does.</summary>
    public bool Add(long timeMs, ReadOnlySpan<(int Channel, Extremes Value)> values)
    {
        var (slot, hasChanged) = ((int)(timeMs / SlotMs[tier] % Slots), false);
        foreach (var (channel, value) in values)
        {
            ref var kept = ref _slots[(slot * channels) + channel];
            var isFilled = Has(_filled[channel], slot);
            var merged = isFilled ? kept.With(value) : value;
            hasChanged |= !isFilled || merged != kept;
            kept = merged;
            _filled[channel] |= 1u << slot;
        }

        return hasChanged;
    }

    /// <summary>As a <see cref="StoredRow"/>.</summary>
    public byte[] Pack()
    {
        var (row, traces) = Scratch ??= (new StoredRow(), []);
        row.Traces.Clear();
        for (var channel = 0; channel < channels; channel++)
        {
            if (traces.Count == channel)
            {
                traces.Add(new StoredTrace { Channel = (uint)channel });
            }

            if (_filled[channel] != 0)
            {
                row.Traces.Add(Fill(traces[channel], channel));
            }
        }

        return row.ToByteArray();
    }

    private static bool Has(uint bits, int slot) => (bits & (1u << slot)) != 0;

    private StoredTrace Fill(StoredTrace trace, int channel)
    {
        (trace.Filled, trace.AfterGap) = (_filled[channel], 0);
        trace.LowSteps.Clear();
        trace.Spreads.Clear();
        for (var (slot, last) = (0, 0); slot < Slots; slot++)
        {
            if (Has(trace.Filled, slot))
            {
                var value = _slots[(slot * channels) + channel];
                trace.LowSteps.Add(value.Low - last);
                trace.Spreads.Add((uint)(value.High - value.Low));
                trace.AfterGap |= value.AfterGap ? 1u << slot : 0;
                last = value.Low;
            }
        }

        return trace;
    }
}
