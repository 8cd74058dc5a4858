using Google.Protobuf;
using SegmentRobot.Avr.Modbus;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Boards;
using SegmentRobot.Controller.Commands;
using SegmentRobot.Controller.Detection;
using SegmentRobot.Controller.Hardware;
using SegmentRobot.Controller.Reporting;

namespace SegmentRobot.Controller;

/// <summary>What a segment's Pi is wired to.</summary>
/// <param name="Buses">The serial line to each segment that it can reach: its own, and those that it guards.</param>
/// <param name="Hardware">Its pins and I2C chips, or null on a computer that has none.</param>
internal sealed record PiPorts(string Segment, IReadOnlyDictionary<string, ISerialLine> Buses, PiHardware? Hardware)
{
    /// <summary>Its own, and each neighbour's.</summary>
    public const int MostBuses = 3;
}

/// <summary>
/// One boot of one segment's controller. It owns no thread, socket or clock, so the same code runs on a Pi and in
/// virtual time. Its host calls it from a single thread. While the robot drives or stands with nothing to report but
/// telemetry, it allocates nothing.
/// </summary>
internal sealed class ControlLoop
{
    public static readonly TimeSpan Period = TimeSpan.FromMilliseconds(20);

    /// <summary>While the robot stands waiting for a request, the chip is asked as often as the bus allows.</summary>
    public static readonly TimeSpan ShortestPeriod = TimeSpan.FromMilliseconds(10);

    private static readonly TimeSpan Lately = TimeSpan.FromSeconds(1);

    private readonly uint _boot;
    private readonly PiPorts _ports;
    private readonly Action<Subject, IMessage> _publish;
    private readonly Action<TelemetrySample> _report;
    private readonly SupervisorLease _lease;
    private readonly SymptomLog _symptoms = new();
    private readonly Station[] _stations;
    private uint _sequence;
    private TimeSpan _telemetryDue;
    private bool _hasLoadCell;
    private double? _newtons;

    /// <param name="publish">Takes symptoms and results.</param>
    /// <param name="report">Takes telemetry.</param>
    public ControlLoop(uint boot, PiPorts ports, Action<Subject, IMessage> publish, Action<TelemetrySample> report)
    {
        (_boot, _ports, _publish, _report) = (boot, ports, publish, report);
        _lease = new SupervisorLease(boot);
        _stations =
        [
            .. ports.Buses.Select(bus =>
                new Station(bus.Key, bus.Value, bus.Key == ports.Segment ? ports.Hardware : null, _symptoms)),
        ];
    }

    public SymptomLog Symptoms => _symptoms;

    /// <summary>A command has come that should not wait a whole period for the next tick.</summary>
    public bool HasNews => Array.Exists(_stations, static station => station.HasNews);

    /// <summary>Null for a segment whose bus this Pi has no port on.</summary>
    public Station? StationOf(string segment)
    {
        foreach (var station in _stations)
        {
            if (station.Segment == segment)
            {
                return station;
            }
        }

        return null;
    }

    /// <param name="command">Null for a message that was retained or could not be read.</param>
    public void Accept(Command? command, TimeSpan now)
    {
        _lease.NoteAwake(now);
        if (command is null)
        {
            _lease.Refuse();
        }
        else if (_lease.Renew(command, now))
        {
            _symptoms.Acknowledge(command.AcknowledgedSymptom);
            _hasLoadCell = command.ReadLoadCell;
            foreach (var station in _stations)
            {
                station.Assign(command.Epoch, DutyOf(station.Segment, command));
            }
        }
    }

    /// <summary>Returns how long after this tick the next is due.</summary>
    public TimeSpan Tick(TimeSpan now)
    {
        _lease.NoteAwake(now);
        _ports.Hardware?.Beat();
        _newtons = _hasLoadCell ? _ports.Hardware?.ReadTensionNewtons() : null;
        var isInAHurry = false;
        foreach (var station in _stations)
        {
            if (!_lease.IsLive(now))
            {
                station.Assign(_lease.Epoch, null);
            }

            station.Tick(_newtons, now);
            isInAHurry |= station.IsInAHurry;
        }

        Report(now);
        return isInAHurry ? ShortestPeriod : Period;
    }

    /// <summary>Stops the motors now, without waiting for the ATmegas' dead-man.</summary>
    public void Stop(TimeSpan now)
    {
        foreach (var station in _stations)
        {
            station.Assign(_lease.Epoch, null);
            station.Tick(_newtons, now);
        }
    }

    private static Duty? DutyOf(string segment, Command command)
    {
        for (var index = 0; index < command.Duties.Count; index++)
        {
            if (command.Duties[index].Segment == segment)
            {
                return command.Duties[index];
            }
        }

        return null;
    }

    private void Report(TimeSpan now)
    {
        if (_symptoms.Due(now) is { } symptoms)
        {
            symptoms.Stamp = Stamp(now).ToStamp();
            _publish(Subject.Symptoms, symptoms);
        }

        foreach (var station in _stations)
        {
            if (station.TakeDueResult() is { } result)
            {
                result.Stamp = Stamp(now).ToStamp();
                _publish(Subject.Result, result);
            }
        }

        if (now >= _telemetryDue)
        {
            _telemetryDue = (now - _telemetryDue < Leases.Heartbeat ? _telemetryDue : now) + Leases.Heartbeat;
            _report(Sample(now));
        }
    }

    private TelemetrySample Sample(TimeSpan now)
    {
        var sample = new TelemetrySample
        {
            Stamp = Stamp(now),
            Epoch = _lease.Epoch,
            IsSupervised = _lease.IsLive(now),
            RefusedCommands = _lease.Refused,
            Pi = _ports.Hardware?.Report(),
            DirectAnswers = _ports.Hardware?.Direct.Answers() ?? false,
            TensionNewtons = _newtons,
            RoundTripSeconds = _lease.RoundTripSeconds,
        };
        for (var bus = 0; bus < _stations.Length; bus++)
        {
            var station = _stations[bus];
            sample.Epoch = Math.Max(sample.Epoch, station.ChipEpoch);
            sample.FlashProgress ??= station.FlashProgress;
            sample.Boards[bus] = station.Sample();
            sample.Standbys[bus] =
                station.Segment == _ports.Segment ? null : (station.Segment, station.HasOverheardSince(now - Lately));
        }

        return sample;
    }

    private StampSample Stamp(TimeSpan now) => new(_boot, ++_sequence, now);
}
