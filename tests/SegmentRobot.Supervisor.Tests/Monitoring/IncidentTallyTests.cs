using System.Diagnostics.Metrics;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Monitoring;

namespace SegmentRobot.Supervisor.Tests.Monitoring;

public sealed class IncidentTallyTests : IDisposable
{
    private readonly Meter _meter = new(nameof(IncidentTallyTests));
    private readonly MeterListener _listener = new();
    private readonly List<string> _counted = [];
    private readonly IncidentTally _tally;

    public IncidentTallyTests()
    {
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter == _meter)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<long>((_, count, tags, _) =>
            _counted.AddRange(Enumerable.Repeat($"{tags[1].Value}", (int)count)));
        _listener.Start();
        _tally = new IncidentTally(_meter);
    }

    public void Dispose()
    {
        _listener.Dispose();
        _meter.Dispose();
    }

    [Fact]
    public void An_incident_counts_once_with_the_class_that_it_ends_in()
    {
        Take(State(1, "recovering", "B1"), State(1, "recovering", "C3"), State(1, "stopped", "C3"));
        Take(State(1, "stopped", "C3"));

        Assert.Equal(["C3"], _counted);
    }

    [Fact]
    public void A_presumed_incident_counts_only_if_it_is_confirmed()
    {
        Take(State(1, "recovering", isPresumed: true), State(1, "recovered", isPresumed: true));
        Take(State(1, "withdrawn", isPresumed: true), State(2, "recovered", "C1", isPresumed: true));
        Assert.Empty(_counted);

        Take(State(2, "recovered", "C1"));
        Assert.Equal(["C1"], _counted);
    }

    [Fact]
    public void After_a_restart_only_what_was_still_open_counts()
    {
        _tally.Welcome("r", [State(1, "recovered", "B1"), State(2, "recovering", "B2")]);

        Take(State(1, "recovered", "B1"), State(2, "recovered", "B2"));

        Assert.Equal(["B2"], _counted);
    }

    private static Incident State(uint id, string state, string defectClass = "B1", bool isPresumed = false) =>
        new() { Robot = "r", Id = id, State = state, Class = defectClass, Presumed = isPresumed, Moments = new() };

    private void Take(params Incident[] states) => Array.ForEach(states, _tally.Take);
}
