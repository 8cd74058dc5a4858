using System.Diagnostics;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Bench.Swarms;

/// <summary>One run of a swarm against a supervisor of its own: start, warm up, measure, and count.</summary>
internal sealed class LoadRun : IDisposable
{
    /// <summary>Robots are switched on one by one, as at a site, and at most this many in a second.</summary>
    private const int StartsPerSecond = 100;

    /// <summary>
    /// So many robots go first. Both programs begin on slow code and compile the quick as they run, for which the whole
    /// swarm would leave them no time.
    /// </summary>
    private const int Vanguard = 40;

    /// <summary>How often an answer that is being timed is looked for.</summary>
    private static readonly TimeSpan Attention = TimeSpan.FromMilliseconds(1);

    private static readonly TimeSpan VanguardAlone = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan StartsWithin = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LostAfter = TimeSpan.FromSeconds(10);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly LoadSettings _settings;
    private readonly SupervisorProcess _supervisor;
    private readonly CancellationToken _ending;
    private readonly Swarm _swarm;
    private readonly Operators _operators;
    private readonly Breakdowns _breakdowns;
    private readonly Floor _floor;
    private readonly Flooder? _flooder;
    private int _sentByFlooder;

    private LoadRun(
        LoadSettings settings, SupervisorProcess supervisor, string folder, List<string> files, string? flooder,
        CancellationToken ending)
    {
        (_settings, _supervisor, _ending) = (settings, supervisor, ending);
        _swarm = new Swarm(files, settings.Encoding, _clock);
        _operators = new Operators([.. _swarm.Robots.Take(settings.Operators)], supervisor.Api);
        _breakdowns = new Breakdowns(_swarm.Robots, supervisor.Api, _clock);
        _floor = new Floor(Path.Combine(folder, "floor"), _clock);
        _flooder = flooder is null ? null : new(RobotFile.Load(flooder), settings.Flood!.Value, settings.Encoding);
    }

    /// <param name="folder">An empty one, on the disk that is to be measured.</param>
    /// <exception cref="RefusalException">The supervisor has ended, or the swarm cannot connect.</exception>
    public static async Task<LoadReport> RunAsync(LoadSettings settings, string folder, CancellationToken ending)
    {
        var files = SwarmFiles.Write(folder, settings.Segments, settings.PerRobot);
        var flooder = settings.Flood is null ? null : SwarmFiles.Write(folder, "flooder", RobotDefinition.MinSegments);
        using var supervisor = await SupervisorProcess.StartAsync(
            folder, files.Append(flooder).Select(Path.GetFileName).OfType<string>(), ending);
        using var run = new LoadRun(settings, supervisor, folder, files, flooder, ending);
        return await run.RunAsync();
    }

    public void Dispose()
    {
        _swarm.Dispose();
        _floor.Dispose();
        _flooder?.Dispose();
    }

    private async Task<LoadReport> RunAsync()
    {
        _swarm.Connect(_supervisor.Broker, _ending);
        await _floor.ConnectAsync(_supervisor.Broker, _ending);
        _sentByFlooder = _flooder?.Connect(_supervisor.Broker) ?? 0;

        var rate = Math.Min(_settings.FaultsPerSecond, _swarm.Robots.Count * Breakdowns.MostPerRobotPerSecond);
        Beat?[] beats =
        [
            _swarm.Reports, _swarm.Listens, _operators.Renewals, _flooder?.Bursts,
            _breakdowns.Faults(rate), new(Attention, (_, _) => _breakdowns.Listen()),
            _floor.Asks(rate), new(Attention, (_, _) => _floor.Listen()),
        ];
        var timetable = new Timetable(_clock.Elapsed, beats.OfType<Beat>());
        using var stopping = new CancellationTokenSource();
        var sending = timetable.RunAsync(_clock, stopping.Token);
        Measured measured;
        try
        {
            if (_swarm.Robots.Count > Vanguard)
            {
                await WarmUpAsync(Vanguard, VanguardAlone);
            }

            await WarmUpAsync(_swarm.Robots.Count, WarmUp);
            measured = await MeasureAsync(timetable);
        }
        finally
        {
            await stopping.CancelAsync();
            await sending;
        }

        return Report(measured, await CountAsync(measured.Before.Dropped), timetable.Lateness);
    }

    private async Task WarmUpAsync(int robots, TimeSpan duration)
    {
        for (var (began, before) = (_clock.Elapsed, _swarm.SwitchedOn); _swarm.SwitchedOn < robots;)
        {
            await Task.Delay(TimeSpan.FromSeconds(1) / StartsPerSecond, _ending);
            var started = 1 + (int)((_clock.Elapsed - began).TotalSeconds * StartsPerSecond);
            _swarm.SwitchedOn = Math.Min(before + started, robots);
        }

        // An overloaded supervisor may never get them all going. The run goes on, and its figures show why.
        await UntilAsync(() => _swarm.Robots.Take(robots).Select(IsGoing).All(isGoing => isGoing), StartsWithin);
        (_breakdowns.Among, _floor.IsOn) = (robots, true);
        await Task.Delay(duration, _ending);
    }

    private bool IsGoing(LightRobot robot, int index) =>
        robot.Segments.All(segment => index < _settings.Operators ? segment.IsDriving : segment.IsSupervised);

    private async Task<Measured> MeasureAsync(Timetable timetable)
    {
        var before = await StatusAsync();
        var (start, sent, leasesLost) = (_clock.Elapsed, _swarm.Sent, _operators.LeasesLost);
        var skipped = _breakdowns.Skipped;
        Array.ForEach([_breakdowns.Decisions, _floor.RoundTrips, timetable.Lateness], each => each.MeasureFrom(start));
        _flooder?.IsOn = true;
        var consumption = await Meter.WatchAsync(_supervisor, _settings.Duration, _ending);
        await CatchUpAsync(timetable);
        (_breakdowns.Among, _floor.IsOn) = (0, false);
        _flooder?.IsOn = false;

        // A fault that is being made just now is not yet among those that wait for an answer.
        await CatchUpAsync(timetable);
        await UntilAsync(() => _breakdowns.Unplanned + _floor.Unanswered == 0, LostAfter);
        return new(before, sent, _operators.LeasesLost - leasesLost, _breakdowns.Skipped - skipped, consumption);
    }

    private Task CatchUpAsync(Timetable timetable)
    {
        var now = _clock.Elapsed;
        return UntilAsync(() => timetable.Reached > now, LostAfter);
    }

    /// <summary>Waits until all that was sent either way has arrived, or is given up for lost.</summary>
    private async Task<Counted> CountAsync(DroppedMessages inWarmUp)
    {
        foreach (var segment in _swarm.Segments)
        {
            segment.FallSilent();
        }

        var due = _swarm.Sent + _sentByFlooder - inWarmUp.Shed - inWarmUp.Flood - inWarmUp.Duplicate;
        var status = await StatusAsync();
        for (var began = _clock.Elapsed; (long)status.Received < due && _clock.Elapsed - began < LostAfter;)
        {
            await Task.Delay(Contracts.Leases.Heartbeat, _ending);
            status = await StatusAsync();
        }

        long commandsLost = 0;
        await UntilAsync(() => (commandsLost = _swarm.CountMissingCommands()) == 0, LostAfter);
        return new Counted(
            status, due - (long)status.Received, commandsLost, await _breakdowns.CountMisdiagnosedAsync(_ending));
    }

    private LoadReport Report(Measured measured, Counted counted, Delays lateness)
    {
        var (before, after, sent) = (measured.Before.Dropped, counted.After.Dropped, _swarm.Sent - measured.SentBefore);
        var (decisions, floor) = (_breakdowns.Decisions, _floor.RoundTrips);
        return new LoadReport
        {
            Segments = _settings.Segments,
            Robots = _swarm.Robots.Count,
            Driving = Math.Min(_settings.Operators, _swarm.Robots.Count),
            Seconds = _settings.Duration.TotalSeconds,
            Encoding = _settings.Encoding.ToString().ToLowerInvariant(),
            Sent = sent,
            Received = sent - counted.Lost,
            LostInWarmUp = (long)before.Shed + before.Flood + before.Duplicate,
            Shed = after.Shed - before.Shed,
            Unrecorded = after.Unrecorded - before.Unrecorded,
            FloodDropped = after.Flood - before.Flood,
            CommandsLost = counted.CommandsLost,
            Faults = decisions.Count,
            Unanswered = _breakdowns.Unplanned + _floor.Unanswered,
            Skipped = measured.Skipped,
            Misdiagnosed = counted.Misdiagnosed,
            LeasesLost = measured.LeasesLost,
            DecisionP50Ms = decisions.MillisecondsAt(50),
            DecisionP99Ms = decisions.MillisecondsAt(99),
            DecisionMaxMs = decisions.MillisecondsAt(100),
            FloorP50Ms = floor.MillisecondsAt(50),
            FloorP99Ms = floor.MillisecondsAt(99),
            FloorMaxMs = floor.MillisecondsAt(100),
            LatenessP99Ms = lateness.MillisecondsAt(99),
            LatenessMaxMs = lateness.MillisecondsAt(100),
            MemoryMb = measured.Consumption.MemoryMb,
            MemorySlopeMbPerMinute = measured.Consumption.SlopeMbPerMinute,
            SupervisorCores = measured.Consumption.Cores,
            GeneratorCores = measured.Consumption.GeneratorCores,
        };
    }

    /// <summary>Asking for one robot gives the supervisor's counts at little cost.</summary>
    private async Task<StatusReply> StatusAsync() => await _supervisor.Api.GetStatusAsync(
        new StatusRequest { Robot = _swarm.Robots[0].Name }, cancellationToken: _ending);

    private async Task UntilAsync(Func<bool> holds, TimeSpan patience)
    {
        for (var began = _clock.Elapsed; !holds() && _clock.Elapsed - began < patience;)
        {
            _supervisor.ThrowIfEnded();
            await Task.Delay(20, _ending);
        }
    }

    private sealed record Measured(
        StatusReply Before, long SentBefore, int LeasesLost, int Skipped, Consumption Consumption);

    private sealed record Counted(StatusReply After, long Lost, long CommandsLost, int Misdiagnosed);
}
