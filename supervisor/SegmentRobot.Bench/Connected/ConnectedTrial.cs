using SegmentRobot.Bench.Trials;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Bench.Connected;

/// <summary>Runs a trial in real time, on whatever robot a running supervisor has, through its public API.</summary>
internal static class ConnectedTrial
{
    private static readonly TimeSpan WindingUp = TimeSpan.FromSeconds(VirtualTrial.WindingUpSeconds);

    /// <summary>Time for a fault of the job's last moment to show.</summary>
    private static readonly TimeSpan Afterglow = TimeSpan.FromSeconds(0.5);

    /// <summary>Some of a self-test's checks only listen, and go on while the robot is ready.</summary>
    private static readonly TimeSpan Listening = WindingUp / 2;

    /// <summary>No recovery takes this long, and a robot that is held ends its job sooner.</summary>
    private static readonly TimeSpan StuckAfter = TimeSpan.FromSeconds(15);

    /// <summary>However it ends, the lease is let go and the trial's faults are cleared.</summary>
    /// <param name="remark">Takes a sentence for each thing that could not be cleared up.</param>
    /// <exception cref="RefusalException">
    /// The robot cannot make a fault, or is not fit to start. The message has a line for each reason.
    /// </exception>
    /// <exception cref="Contracts.InputException">The job does not fit the robot.</exception>
    /// <exception cref="Grpc.Core.RpcException">The supervisor does not answer.</exception>
    public static async Task<TrialOutcome> RunAsync(
        Trial trial, BenchLine line, Action<string> remark, CancellationToken interrupted)
    {
        _ = Order.Lay(trial.Robot, trial.Job.Metres, trial.Job.MetresPerSecond);
        line = line with { Robot = (await line.FaultsAsync()).Robot };
        var before = await line.SettleAsync(WindingUp, interrupted);
        var listing = await line.FaultsAsync();
        if (Fitness.Objections(trial, before, listing).ToList() is [_, ..] objections)
        {
            throw new RefusalException(string.Join('\n', objections));
        }

        var earlier = (await line.IncidentsAsync()).Select(each => each.Id).ToHashSet();
        await using var tap = await EventTap.OpenAsync(line);
        var person = new ConnectedOperator(line, trial.Job);
        var schedule = new ConnectedSchedule(line, person, listing);
        try
        {
            var (ending, detail, after) = await WorkAsync(trial, line, person, schedule, interrupted);
            var seconds = Math.Round(person.Elapsed.TotalSeconds, 3);
            Incident[] incidents = [.. (await line.IncidentsAsync()).Where(each => !earlier.Contains(each.Id))];
            var events = await tap.TakeAsync();
            var first = events.FirstOrDefault(each => each.Kind is "job" or "injection" or "incident");
            var start = first?.Time.ToDateTimeOffset() ?? DateTimeOffset.UtcNow;
            return new TrialOutcome(
                start,
                seconds,
                Math.Round(after.MetresLaid - before.MetresLaid, 3),
                ending,
                detail,
                after,
                events,
                incidents,
                [.. schedule.Strikes.Select(strike => AsJournalled(strike, start, events))]);
        }
        finally
        {
            foreach (var sentence in await schedule.ClearUpAsync())
            {
                remark(sentence);
            }
        }
    }

    /// <summary>
    /// The journal knows when the point came on, on the clock that times the incidents. Its word is not taken if the
    /// incident has overtaken it.
    /// </summary>
    private static Strike AsJournalled(Strike strike, DateTimeOffset start, IEnumerable<Event> events)
    {
        var first = events.FirstOrDefault(each => SecondsOf(each) >= strike.Seconds
            && (each.Incident?.Component == strike.Plan.Target
                || each.Text.Contains($" injects {strike.Plan}", StringComparison.Ordinal)));
        return first is { Kind: "injection" } ? strike with { Seconds = Math.Round(SecondsOf(first), 3) } : strike;

        double SecondsOf(Event entry) => (entry.Time.ToDateTimeOffset() - start).TotalSeconds;
    }

    private static async Task<(TrialEnding Ending, string Detail, RobotStatus Status)> WorkAsync(
        Trial trial,
        BenchLine line,
        ConnectedOperator person,
        ConnectedSchedule schedule,
        CancellationToken interrupted)
    {
        // What is due at once is there for the self-test before the job, as it is in virtual time.
        var isEarly = trial.Faults.Select(schedule.IsDue).ToList();
        foreach (var (plan, _) in trial.Faults.Zip(isEarly).Where(each => each.Second))
        {
            await schedule.StrikeAsync(plan, interrupted);
        }

        using var over = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        using var jobOver = CancellationTokenSource.CreateLinkedTokenSource(over.Token);
        var faults = Task.WhenAll(trial.Faults.Zip(isEarly, FollowAsync));
        try
        {
            var (ending, detail) = await person.RunAsync(over.Token);
            var hasStuck = ending == TrialEnding.OutOfTime && person.StoodFor >= StuckAfter;
            await jobOver.CancelAsync();
            if (trial.Job.EndsWithSelfTest && !over.IsCancellationRequested)
            {
                await person.AskForSelfTestAsync();
            }

            await Task.Delay(trial.Job.EndsWithSelfTest ? Listening : Afterglow, over.Token);
            var status = await line.SettleAsync(WindingUp, over.Token);
            var stuck = status.Link.Quality == "down" ? TrialEnding.Unreachable : TrialEnding.Stuck;
            return (hasStuck ? stuck : ending, detail, status);
        }
        finally
        {
            // If a fault could not be made, that is what ended the job, and what the caller is to hear of.
            await over.CancelAsync();
            await faults;
        }

        async Task FollowAsync(PlannedFault plan, bool hasStruck)
        {
            try
            {
                await (hasStruck ? Task.CompletedTask : schedule.StrikeAsync(plan, jobOver.Token));
                await schedule.KeepUpAsync(plan, over.Token);
            }
            catch (OperationCanceledException) when (jobOver.IsCancellationRequested)
            {
                // The trial has ended before this fault's next time.
            }
            catch
            {
                await over.CancelAsync();
                throw;
            }
        }
    }
}
