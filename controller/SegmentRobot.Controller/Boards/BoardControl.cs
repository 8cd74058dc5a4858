using SegmentRobot.Avr.Images;
using SegmentRobot.Avr.Registers;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Detection;
using SegmentRobot.Controller.Reporting;

namespace SegmentRobot.Controller.Boards;

/// <summary>
/// Decides what one segment's board is told over one path, and judges what it answers. It does no I/O: its station
/// carries the blocks to and fro.
/// </summary>
internal sealed class BoardControl(BoardPath path, SymptomLog symptoms)
{
    /// <summary>After this many lost frames the chip's clock is too old to echo.</summary>
    private const int MissesBeforeUnheard = 5;

    private readonly BoardWatch _watch = new(path, symptoms);
    private BoardTotals _totals;
    private StatusBlock _status;
    private (Duty Duty, CommandBlock Command)? _inEffect;
    private int _misses = MissesBeforeUnheard;

    /// <summary>
    /// The last probe's number. A reply lags a command behind, so echoing the chip's would bring an old number back,
    /// and the next probe would seem done before it began.
    /// </summary>
    private ushort? _probe;

    /// <summary>Whether the last status is recent enough to build a command on.</summary>
    public bool IsHeard => _misses < MissesBeforeUnheard;

    /// <summary>The status, if the last exchange brought one.</summary>
    public StatusBlock? Answered => _misses == 0 ? _status : null;

    public uint ChipEpoch => _status.Epoch;

    /// <summary>What the chip runs. It is forgotten whenever the chip may have been given another image.</summary>
    public ImageHeader? Image { get; set; }

    /// <summary>Everything off, and the relays left where they are.</summary>
    public CommandBlock Stop(uint epoch) =>
        new() { Epoch = epoch, Route = _status.Route, Probe = _probe ?? _status.ProbeDone };

    /// <param name="piNewtons">The reading of this Pi's load cell.</param>
    public CommandBlock Next(uint epoch, Duty duty, RequestRun? request, double? piNewtons, TimeSpan now)
    {
        var command = Stop(epoch);
        DutyTranslation.SetCable(ref command, duty.Cable, piNewtons);

        // Local protection: after a symptom nothing runs until the supervisor has dealt with it.
        if (!symptoms.IsOpenFor(path.Segment))
        {
            DutyTranslation.SetBridges(ref command, duty, now);
        }

        request?.Shape(ref command, _status);
        _probe = command.Probe;
        return command;
    }

    /// <summary>The board is no longer driven over this path.</summary>
    public void Leave()
    {
        (_misses, _inEffect, _probe) = (MissesBeforeUnheard, null, null);
        _watch.Forget();
    }

    public void Miss(TimeSpan now)
    {
        (_misses, _inEffect) = (Math.Min(_misses + 1, MissesBeforeUnheard), null);
        _watch.Miss(now);
    }

    public void Hear(in StatusBlock status, TimeSpan now)
    {
        // Epoch 0 is a chip fresh from reset, whose counters have started again.
        if (_status.Epoch != 0 && status.Epoch != 0 && status.Resets == _status.Resets)
        {
            _totals = _totals.Plus(_status, status);
        }

        Image = IsHeard && status.Resets == _status.Resets ? Image : null;
        (_status, _misses) = (status, 0);
        _watch.Hear(status, now);
    }

    /// <summary>Judges the status that was just heard, as the reply to a command.</summary>
    public void Judge(Duty duty, in CommandBlock command, RequestRun? request, TimeSpan now)
    {
        if (_status.Verdict != Verdict.Accepted)
        {
            _watch.Interrupt();
            _inEffect = null;
            return;
        }

        // The chip acts on a command at its next tick, so a reply still shows the effect of the one before.
        _watch.Observe(_inEffect?.Duty ?? duty, _inEffect?.Command ?? command, _status, now);
        _inEffect = (duty, command);
        request?.Observe(command, _status);
    }

    public BoardSample? Sample(bool hasLoadCell) =>
        IsHeard ? new BoardSample(path, _status, _totals, Image, hasLoadCell) : null;
}
