using SegmentRobot.Avr.Registers;

namespace SegmentRobot.Controller.Boards;

/// <summary>The ATmega's wrapping 16-bit counters, widened into totals.</summary>
internal readonly record struct BoardTotals(long LeftCounts, long RightCounts, uint Releases)
{
    public BoardTotals Plus(in StatusBlock before, in StatusBlock after) => new(
        LeftCounts + (short)(after.Left.Count - before.Left.Count),
        RightCounts + (short)(after.Right.Count - before.Right.Count),
        Releases + (ushort)(after.Releases - before.Releases));
}
