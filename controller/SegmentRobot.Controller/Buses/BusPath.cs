using SegmentRobot.Avr.Modbus;
using SegmentRobot.Avr.Registers;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Controller.Boards;

namespace SegmentRobot.Controller.Buses;

/// <summary>A Pi's manners on an RS-485 bus that it shares with another master: it listens before it speaks.</summary>
internal sealed class BusPath(ISerialLine line, BoardControl board)
{
    /// <summary>More than two of a master's exchanges.</summary>
    public static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(50);

    /// <summary>The other master has lost its lease by then, so what is still on the bus is noise.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(600);

    private readonly AtmegaLink _link = new(line);
    private readonly byte[] _overheard = new byte[2 * ModbusFrame.MaxLength];
    private readonly NoiseWatch _noise = new();
    private readonly PiResponder _responder = new(line);
    private TimeSpan? _waitingSince;
    private TimeSpan _tickedAt;
    private (uint Epoch, TimeSpan At)? _driven;

    /// <summary>When another master was last heard. Until then, the boot counts as such a moment.</summary>
    public TimeSpan OverheardAt { get; private set; }

    /// <summary>Much of what it has overheard of late was spoilt.</summary>
    public bool OverhearsNoise => _noise.IsNoisy;

    public bool HasFloor { get; private set; }

    /// <summary>Returns whether this Pi may speak now. Call it at every tick.</summary>
    public bool TakeFloor(TimeSpan now)
    {
        // After a stall of our own, the bus may have been given to the other master.
        if ((now - _tickedAt).TotalMilliseconds > Chip.DeadManMilliseconds)
        {
            Yield(now);
        }

        _tickedAt = now;
        if (!HasFloor)
        {
            Listen(now);
            _waitingSince ??= now;
            HasFloor = now - _waitingSince >= (now - OverheardAt >= Quiet ? Quiet : LongestWait);
        }

        return HasFloor;
    }

    /// <summary>Stops what it was driving, and then speaks only when it is called.</summary>
    public void Yield(TimeSpan now)
    {
        StopDriving(now);
        LeaveFloor();
        _responder.Hear(Listen(now), now);
    }

    /// <summary>It will listen again before it speaks.</summary>
    public void LeaveFloor() => (HasFloor, _waitingSince) = (false, null);

    /// <summary>One last command, unless the dead-man has acted already: by then the bus may be another's.</summary>
    public void StopDriving(TimeSpan now)
    {
        if (_driven is var (epoch, at) && (now - at).TotalMilliseconds < Chip.DeadManMilliseconds)
        {
            _link.Exchange(board.Stop(epoch));
        }

        _driven = null;
        board.Leave();
    }

    public void Drive(uint epoch, Duty duty, RequestRun? request, double? piNewtons, TimeSpan now)
    {
        // After a silence the chip is read first, for the clock that a command has to echo.
        CommandBlock? command = board.IsHeard ? board.Next(epoch, duty, request, piNewtons, now) : null;
        if ((command is null ? _link.Read() : _link.Exchange(command.Value)) != ModbusOutcome.Done)
        {
            board.Miss(now);
            return;
        }

        board.Hear(_link.Status, now);
        if (command is { } sent)
        {
            _driven = (epoch, now);
            board.Judge(duty, sent, request, now);
        }

        if (board.Image is null && _link.ReadImageHeader(out var image) == ModbusOutcome.Done)
        {
            board.Image = image;
        }
    }

    private ReadOnlySpan<byte> Listen(TimeSpan now)
    {
        var heard = _overheard.AsSpan(0, line.Receive(_overheard, TimeSpan.Zero));
        if (heard.IsEmpty)
        {
            return heard;
        }

        if (now - OverheardAt > LongestWait)
        {
            _noise.Forget();
        }

        OverheardAt = now;
        _noise.Hear(heard);
        return heard;
    }
}
