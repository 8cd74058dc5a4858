using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Controller.Commands;

/// <summary>
/// Decides which of the supervisor's commands count, and for how long. A refused one changes nothing.
/// </summary>
internal sealed class SupervisorLease(uint boot)
{
    /// <summary>
    /// The echo includes time measured on the supervisor's clock, which may run a little faster than ours.
    /// </summary>
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMilliseconds(20);

    private uint _sequence;
    private TimeSpan _endsAt;
    private TimeSpan? _awakeAt;
    private TimeSpan _wokeAt;

    public uint Epoch { get; private set; }

    public uint Refused { get; private set; }

    public double? RoundTripSeconds { get; private set; }

    /// <summary>Whether a message that echoes this reading of our clock has come in time.</summary>
    public static bool IsFresh(double echoSeconds, TimeSpan now) =>
        now.TotalSeconds - echoSeconds is var age
        && age >= -ClockSkew.TotalSeconds && age <= Leases.Segment.TotalSeconds;

    public bool IsLive(TimeSpan now) => now < _endsAt;

    /// <summary>
    /// Call this at every tick and before every command. After a stall as long as a lease the Pi may have been given up
    /// for dead, and no epoch guards its direct path. So what was sent before it woke is late, whatever its age.
    /// </summary>
    public void NoteAwake(TimeSpan now) => (_wokeAt, _awakeAt) = (now - _awakeAt > Leases.Segment ? now : _wokeAt, now);

    public bool Renew(Command command, TimeSpan now)
    {
        var age = now.TotalSeconds - command.EchoSeconds;
        RoundTripSeconds = command.Boot == boot && double.IsFinite(age)
            ? Math.Round(Math.Max(age, 0), 3)
            : RoundTripSeconds;
        var isFresh = command.Boot == boot && IsFresh(command.EchoSeconds, now)
            && command.EchoSeconds >= (_wokeAt - ClockSkew).TotalSeconds;
        var isNext = command.Epoch > Epoch || (command.Epoch == Epoch && command.Sequence > _sequence);
        if (!isFresh || !isNext || !CommandLimits.Allow(command))
        {
            Refuse();
            return false;
        }

        (Epoch, _sequence, _endsAt) = (command.Epoch, command.Sequence, now + Leases.Segment);
        return true;
    }

    public void Refuse() => Refused++;
}
