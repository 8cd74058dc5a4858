using SegmentRobot.Bench.VirtualTime;
using SegmentRobot.Supervisor.Driving;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Bench.Trials;

/// <summary>The person at the controls of a trial, who carries on with the job for as long as the robot will.</summary>
internal sealed class TrialOperator(VirtualRig rig, TrialJob job)
{
    private const string Name = "bench";

    private VirtualOperator? _driver;
    private TimeSpan _awayUntil;
    private TimeSpan? _resumeAt;
    private bool _wantsStop;

    /// <summary>Null while the job goes on.</summary>
    public TrialEnding? Ending { get; private set; }

    public string Detail { get; private set; } = "";

    public double MetresLaid { get; private set; }

    /// <summary>When the lease was last taken. The supervisor's patience with a held robot begins then.</summary>
    public TimeSpan BeganAt { get; private set; }

    private bool CanReachSupervisor => rig.Supervisor.IsRunning && !rig.Supervisor.Host.IsStalled;

    public void FallSilent(TimeSpan time)
    {
        _awayUntil = rig.Time.Now + time;
        _driver?.IsSilent = true;
    }

    public void Stop(TimeSpan time) => (_wantsStop, _resumeAt) = (true, rig.Time.Now + time);

    /// <summary>Does whatever is due. Call it often.</summary>
    public void Attend()
    {
        if (!CanReachSupervisor || Ending is not null)
        {
            return;
        }

        var session = rig.Supervisor.Session;
        MetresLaid = session.Helm.MetresLaid;
        Detail = _driver?.Lease.Detail ?? "";
        _driver?.IsSilent = rig.Time.Now < _awayUntil;
        if (_wantsStop)
        {
            _wantsStop = false;
            rig.EmergencyStop(Name);
        }
        else if (session.Ledger.IsHalted)
        {
            Ending = _driver is null or { Lease.Ended: true } ? TrialEnding.Stopped : null;
        }
        else if (_resumeAt is { } resumeAt)
        {
            if (rig.Time.Now >= resumeAt)
            {
                _resumeAt = null;
                rig.Resume(Name);
            }
        }
        else if (_driver is null or { Lease.Ended: true } && rig.Time.Now >= _awayUntil)
        {
            CarryOn();
        }
    }

    /// <summary>Backs the robot out, and returns a way to ask whether that is over.</summary>
    public Func<bool> Retrieve()
    {
        try
        {
            var driver = _driver = rig.Begin(Order.Retrieve(rig.Robot, null, rig.Supervisor.Session.PositionMetres));
            return () => driver.Lease.Ended;
        }
        catch (RefusalException)
        {
            return () => true;
        }
    }

    public void LetGo()
    {
        (Ending, _wantsStop) = (Ending ?? TrialEnding.OutOfTime, false);
        _driver?.Release();
    }

    private void CarryOn()
    {
        // A supervisor that has restarted may have lost the last second of what was laid, but not of the position.
        var onReel = rig.Robot.Cable.LengthMetres - Math.Max(0, rig.Supervisor.Session.PositionMetres);
        var left = Math.Min(job.Metres - MetresLaid, _driver is null ? job.Metres : onReel);
        if (_driver?.Lease.State == "blocked")
        {
            Ending = TrialEnding.Blocked;
        }
        else if (_driver?.Lease.State == "done" || left < Order.ShortestMetres)
        {
            Ending = TrialEnding.Done;
        }
        else
        {
            try
            {
                _driver = rig.Begin(Order.Lay(rig.Robot, left, job.MetresPerSecond));
                BeganAt = rig.Time.Now;
            }
            catch (RefusalException refusal)
            {
                (Ending, Detail) = (TrialEnding.Blocked, refusal.Message);
            }
        }
    }
}
