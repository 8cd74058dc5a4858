using System.Device.I2c;
using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Hardware.Linux;

namespace SegmentRobot.Controller.Hardware;

/// <summary>Samples tilt, CPU temperature and undervoltage on a thread of its own, since any may be slow.</summary>
internal sealed class PiSensors : IDisposable
{
    public static readonly PiReport Nothing = new();

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(250);

    /// <summary>If a sensor blocks the thread, the old values must not go on passing for new ones.</summary>
    private static readonly TimeSpan ShelfLife = TimeSpan.FromSeconds(3);

    private readonly SystemFiles _files;
    private readonly TimeProvider _time;
    private readonly Reopening<TiltSensor> _tilt;
    private readonly CancellationTokenSource _ending = new();
    private volatile Sampled? _latest;

    /// <param name="openTilt">Null on a computer that has no I2C bus.</param>
    public PiSensors(SystemFiles files, Func<I2cDevice>? openTilt, TimeProvider time, ILogger log)
    {
        (_files, _time) = (files, time);
        _tilt = new(openTilt is null ? null : () => new TiltSensor(openTilt()), new ChipHealth("The MPU-6050", log));
        new Thread(Run) { IsBackground = true, Name = "Sensors" }.Start();
    }

    /// <summary>Never waits. The report is shared, and must not be changed.</summary>
    public PiReport Latest() =>
        _latest is { } latest && _time.GetElapsedTime(latest.At) < ShelfLife ? latest.Report : Nothing;

    /// <summary>Does not wait for the thread, which a sensor may be blocking.</summary>
    public void Dispose() => _ending.Cancel();

    private void Run()
    {
        using (_tilt)
        {
            do
            {
                _latest = new Sampled(Sample(), _time.GetTimestamp());
            }
            while (!_ending.Token.WaitHandle.WaitOne(Period));
        }
    }

    private PiReport Sample()
    {
        var report = new PiReport();
        if (_tilt.Try(0, static (sensor, _) => sensor.Read(), out var tilt))
        {
            (report.PitchDegrees, report.RollDegrees) = tilt;
        }

        if (_files.CpuCelsius is { } celsius)
        {
            report.CpuCelsius = Math.Round(celsius, 1);
        }

        if (_files.Undervoltage is { } isLow)
        {
            report.Undervoltage = isLow;
        }

        return report;
    }

    private sealed record Sampled(PiReport Report, long At);
}
