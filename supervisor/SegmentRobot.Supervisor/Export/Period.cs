using Google.Protobuf.WellKnownTypes;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Export;

/// <summary>A range of the wall clock that holds its beginning and not its end. An end that is null is open.</summary>
internal sealed record Period(DateTimeOffset? From, DateTimeOffset? To)
{
    /// <exception cref="InputException">It is no range.</exception>
    public static Period Of(Selection selection)
    {
        var period = new Period(TimeOf(selection.From), TimeOf(selection.To));
        return period.From >= period.To
            ? throw new InputException("The range ends before it begins. Give a 'from' before its 'to'.")
            : period;
    }

    public bool Holds(Timestamp time) => Meets(time, time);

    /// <param name="last">Null for what has not ended.</param>
    public bool Meets(Timestamp first, Timestamp? last) =>
        !(first.ToDateTimeOffset() >= To || last?.ToDateTimeOffset() < From);

    private static DateTimeOffset? TimeOf(Timestamp? time)
    {
        try
        {
            return time?.ToDateTimeOffset();
        }
        catch (InvalidOperationException error)
        {
            throw new InputException("A time is out of range. Give one between the years 1 and 9999.", error);
        }
    }
}
