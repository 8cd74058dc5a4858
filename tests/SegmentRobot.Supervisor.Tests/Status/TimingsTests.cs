using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.Tests.Status;

public sealed class TimingsTests
{
    private static readonly Incident Over = new()
    {
        Moments = new() { FirstSymptom = 1, Detected = 2, RecoveryStarted = 2, RecoveryEnded = 4, InEffect = 4 },
    };

    [Fact]
    public void The_same_incidents_give_each_moment_its_own_figures()
    {
        Incident[] incidents = [Over];

        Assert.Equal([(7, 2, 0.8), (17, 2, 0.9), (1, 0.5, 0.8)], Figures(incidents, 10, 20, 2.5));
    }

    [Fact]
    public void An_open_incident_s_downtime_goes_on()
    {
        Incident[] incidents = [Over, new() { Moments = new() { FirstSymptom = 7, Detected = 7 } }];

        Assert.Equal([(4, 5, 0.5), (4, 15, 0.25)], Figures(incidents, 10, 20));
    }

    private static IEnumerable<(double, double, double)> Figures(Incident[] incidents, params double[] seconds) =>
        seconds.Select(now => Timings.Of(incidents, TimeSpan.FromSeconds(now)))
            .Select(timing => (timing.StableSeconds, timing.DowntimeSeconds, timing.Availability));
}
