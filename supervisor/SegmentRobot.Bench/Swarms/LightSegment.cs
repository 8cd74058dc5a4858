using System.Diagnostics;
using Google.Protobuf;
using MQTTnet;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Commands;

namespace SegmentRobot.Bench.Swarms;

/// <summary>
/// What the supervisor sees of a segment's controller, at a cost of microseconds: its own connection, its reports, the
/// real rules for accepting a command, and answers to requests. It answers at once, so that no time that is measured
/// is its own; only a soak takes as long as on a board, since a symptom may have to interrupt one.
/// </summary>
internal sealed class LightSegment : IDisposable
{
    private const int ReportsPerPing = 30;

    /// <summary>While nothing happens to it, a segment encodes new readings only this often.</summary>
    private const int ReportsPerReading = 10;

    private static readonly TimeSpan SoakPerProbe = TimeSpan.FromMilliseconds(60);
    private static readonly TimeSpan RepeatSymptomAfter = TimeSpan.FromMilliseconds(200);

    private readonly LightClient _client;
    private readonly Topic _topic;
    private readonly PayloadEncoding _encoding;
    private readonly Stopwatch _clock;
    private readonly LightBoard _board;
    private readonly SupervisorLease _lease;
    private readonly LightReport _report;
    private readonly uint _boot;
    private (uint Sequence, uint Symptom, long Reports) _counted;
    private (Symptom Symptom, TimeSpan RepeatAt, Action Planned)? _open;
    private ((uint Epoch, uint Id) Key, TimeSpan DoneAt) _request;
    private MqttApplicationMessage? _readings;
    private (uint Epoch, bool IsOffDuty)? _read;
    private bool _isSilent;

    public LightSegment(RobotDefinition robot, int index, PayloadEncoding encoding, Stopwatch clock, Random chance)
    {
        (_topic, _encoding, _clock) = (new(robot.Name, robot.Segments[index].Name, Subject.Command), encoding, clock);
        (_client, _boot) = (new LightClient(Obey), (uint)chance.Next(1, int.MaxValue));
        (_lease, _board) = (new SupervisorLease(_boot), new LightBoard(robot.Segments[index], new(chance.Next())));
        _report = new LightReport(robot, index, _board);
    }

    public string Name => _topic.Segment;

    /// <summary>Its reports, symptoms and results so far.</summary>
    public long Sent => _counted.Sequence;

    /// <summary>How many commands have come, and the highest of their numbers, which count through the robot.</summary>
    public (long Count, uint Highest) Commands { get; private set; }

    public bool IsDriving => _board.Duty is { Bridges.Count: > 0 };

    public bool AwaitsPlan => _open is not null;

    public bool IsSupervised => _board.Duty is not null;

    public void Connect(BrokerAddress broker)
    {
        _client.Connect(broker, $"load.{_topic.Robot}.{Name}", _topic.ToString());
        var birth = Pack(Subject.Presence, new Presence { Online = true, Boot = _boot });
        birth.Retain = true;
        _client.Publish(birth);
    }

    /// <param name="count">More than one is more than a controller would send.</param>
    public void Report(int count = 1)
    {
        var now = _clock.Elapsed;
        var reports = new MqttApplicationMessage[count];
        _board.Duty = _lease.IsLive(now) ? _board.Duty : null;
        if (IsDriving || _counted.Reports % ReportsPerReading == 0 || _read != (_lease.Epoch, _board.Duty is null))
        {
            _read = (_lease.Epoch, _board.Duty is null);
            _readings = Pack(Subject.Telemetry, _report.Measure(_lease, now));
        }

        for (var index = 0; index < count; index++)
        {
            reports[index] = Stamped(_readings!, Stamp(now));
        }

        _client.Publish(reports);
        TellSymptom(now);
        if (++_counted.Reports % ReportsPerPing == 0)
        {
            _client.Ping();
        }
    }

    /// <summary>Kills a bridge in use, publishes the symptom, and returns the bridge's number, or null.</summary>
    /// <param name="planned">Called on the command that acknowledges the symptom, which carries the plan.</param>
    public int? Fail(Action planned)
    {
        var bridge = _board.KillBridge();
        if (bridge is not null)
        {
            Raise((uint)bridge, planned, _clock.Elapsed);
        }

        return bridge;
    }

    public void Mend(int bridge) => _board.Mend(bridge);

    /// <summary>It answers no more requests, so that what it has sent can be counted.</summary>
    public void FallSilent() => _isSilent = true;

    /// <summary>Takes the commands that have come.</summary>
    public void Listen() => _client.Listen();

    public void Dispose() => _client.Dispose();

    /// <summary>Puts a stamp at the front of an encoded report that has none.</summary>
    private static MqttApplicationMessage Stamped(MqttApplicationMessage report, Stamp stamp)
    {
        var rest = report.Payload.FirstSpan;
        byte[] bytes = Payload.EncodingOf(report) == PayloadEncoding.Binary
            ? [.. new Telemetry { Stamp = stamp }.ToByteArray(), .. rest]
            : [.. "{ \"stamp\": "u8, .. QuickJsonWriter.Write(stamp)!, .. ","u8, .. rest[1..]];
        return new() { Topic = report.Topic, ContentType = report.ContentType, PayloadSegment = bytes };
    }

    private void Raise(uint bridge, Action planned, TimeSpan now)
    {
        var symptom = new Symptom
        {
            Number = ++_counted.Symptom,
            Segment = Name,
            Kind = Symptom.Types.Kind.NoCurrent,
            Bridge = bridge,
            FirstSeconds = Math.Round(now.TotalSeconds, 3),
            DetectedSeconds = Math.Round(now.TotalSeconds, 3),
        };
        _open = (symptom, now, planned);
        TellSymptom(now);
    }

    private void TellSymptom(TimeSpan now)
    {
        if (_open is { } open && now >= open.RepeatAt)
        {
            _open = open with { RepeatAt = now + RepeatSymptomAfter };
            _client.Publish(Pack(Subject.Symptoms, new Symptoms { Stamp = Stamp(now), Open = { open.Symptom } }));
        }
    }

    private void Obey(MqttApplicationMessage packed)
    {
        var command = Payload.Unpack<Command>(packed)!;
        var now = _clock.Elapsed;
        Commands = (Commands.Count + 1, Math.Max(Commands.Highest, command.Sequence));
        if (_isSilent || !_lease.Renew(command, now))
        {
            return;
        }

        if (_open is { } open && command.AcknowledgedSymptom >= open.Symptom.Number)
        {
            // A symptom from a board that has gone stale is dismissed. The bridge is still dead, so it comes again.
            _open = null;
            if (_board.IsFound((int)open.Symptom.Bridge))
            {
                open.Planned();
            }
            else
            {
                Raise(open.Symptom.Bridge, open.Planned, now);
            }
        }

        _read = IsDriving ? null : _read;
        (_board.Duty, _report.ReadsLoadCell) = (command.Duties.FirstOrDefault(IsOwn), command.ReadLoadCell);
        if (_board.Duty?.Request is { } request)
        {
            Answer(command.Epoch, request, now);
        }
    }

    private bool IsOwn(Duty duty) => duty.Segment == Name;

    private void Answer(uint epoch, Request request, TimeSpan now)
    {
        if (_request.Key != (epoch, request.Id))
        {
            _request = ((epoch, request.Id), now + (request.Repeats * SoakPerProbe));
        }

        if (now >= _request.DoneAt)
        {
            var result = _board.Carry(request);
            _read = null;
            (result.Stamp, result.Epoch, result.Request) = (Stamp(now), epoch, request.Id);
            _client.Publish(Pack(Subject.Result, result));
        }
    }

    private MqttApplicationMessage Pack(Subject subject, IMessage message) =>
        Payload.Pack(_topic with { Subject = subject }, message, _encoding);

    private Stamp Stamp(TimeSpan now) =>
        new() { Boot = _boot, Sequence = ++_counted.Sequence, ClockSeconds = Math.Round(now.TotalSeconds, 3) };
}
