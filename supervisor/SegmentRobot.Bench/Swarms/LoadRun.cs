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

    private static readonly TimeSpan StartsWithin = TimeSpan.FromSeconds(60);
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
        _operators = new Operators(_swarm.Robots, supervisor.Api);
        _breakdowns = new Breakdowns(_swarm.Robots, supervisor.Api, _clock);
        _floor = new Floor(Path.Combine(folder, "floor"), _clock);
        _flooder = flooder is null ? null : new(RobotFile.Load(flooder), settings.Flood!.Value, settings.Encoding);
    }

    /// <param name="folder">An empty one, on the disk that is to be measured.</param>
    /// <exception cref="RefusalException">The supervisor has ended, or cannot get the swarm going.</exception>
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
        await _swarm.ConnectAsync(_supervisor.Broker, _ending);
        await _floor.ConnectAsync(_supervisor.Broker, _ending);
        _sentByFlooder = _flooder is null ? 0 : await _flooder.ConnectAsync(_supervisor.Broker, _ending);

        var rate = Math.Min(_settings.FaultsPerSecond, _swarm.Robots.Count * Breakdowns.MostPerRobotPerSecond);
        Beat?[] beats =
            [_swarm.Reports, _operators.Renewals, _breakdowns.Faults(rate), _floor.Asks(rate), _flooder?.Bursts];
        var timetable = new Timetable(_clock.Elapsed, beats.OfType<Beat>());
        using var stopping = new CancellationTokenSource();
        var sending = timetable.RunAsync(_clock, stopping.Token);
        Measured measured;
        try
        {
            await WarmUpAsync();
            measured = await MeasureAsync(timetable.Lateness);
        }
        finally
        {
            await stopping.CancelAsync();
            await sending;
        }

        return Report(measured, await CountAsync(measured.Before.Dropped), timetable.Lateness);
    }

    private async Task WarmUpAsync()
    {
        for (var began = _clock.Elapsed; _swarm.SwitchedOn < _swarm.Robots.Count;)
        {
            await Task.Delay(TimeSpan.FromSeconds(1) / StartsPerSecond, _ending);
            _swarm.SwitchedOn = 1 + (int)((_clock.Elapsed - began).TotalSeconds * StartsPerSecond);
        }

        // A supervisor that is overloaded may never have all of them driving at one moment.
        var standing = _swarm.Segments.ToList();
        if (!await UntilAsync(() => (standing = standing.FindAll(each => !each.IsDriving)).Count == 0, StartsWithin))
        {
            throw new RefusalException(
                $"After {StartsWithin.TotalSeconds} s, {standing.Count} of {_settings.Segments} segments have not " +
                "begun to drive. The swarm is too large for this machine: ask for fewer segments.");
        }

        (_breakdowns.IsOn, _floor.IsOn) = (true, true);
        await Task.Delay(_settings.WarmUp, _ending);
    }

    private async Task<Measured> MeasureAsync(Delays lateness)
    {
        var before = await StatusAsync();
        var (start, sent, leasesLost) = (_clock.Elapsed, _swarm.Sent, _operators.LeasesLost);
        Array.ForEach([_breakdowns.Decisions, _floor.RoundTrips, lateness], delays => delays.MeasureFrom(start));
        _flooder?.IsOn = true;
        var consumption = await Meter.WatchAsync(_supervisor, _settings.Duration, _ending);
        (_breakdowns.IsOn, _floor.IsOn) = (false, false);
        _flooder?.IsOn = false;

        await UntilAsync(() => _breakdowns.Unplanned + _floor.Unanswered == 0, LostAfter);
        return new Measured(before, sent, _operators.LeasesLost - leasesLost, consumption);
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
        await UntilAsync(() => (commandsLost = _swarm.Robots.Sum(robot => robot.CommandsMissing)) == 0, LostAfter);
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
            Skipped = _breakdowns.Skipped,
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

    private async Task<bool> UntilAsync(Func<bool> holds, TimeSpan patience)
    {
        for (var began = _clock.Elapsed; !holds(); await Task.Delay(20, _ending))
        {
            _supervisor.Usage();
            if (_clock.Elapsed - began > patience)
            {
                return false;
            }
        }

        return true;
    }

    private sealed record Measured(StatusReply Before, long SentBefore, int LeasesLost, Consumption Consumption);

    private sealed record Counted(StatusReply After, long Lost, long CommandsLost, int Misdiagnosed);
}
