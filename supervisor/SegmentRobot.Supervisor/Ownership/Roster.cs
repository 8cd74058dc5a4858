using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Ownership;

/// <summary>A supervisor whose last renewal has not run out.</summary>
/// <param name="IsConnected">It has the broker, or had it a moment ago.</param>
internal sealed record Member(Guid Id, Owner Address, bool IsConnected);

/// <summary>A robot's lease.</summary>
/// <param name="Holder">Who claimed it last and has not given it up, even if the lease has run out.</param>
/// <param name="Standbys">The members that have the fleet's file of this robot.</param>
internal sealed record Seat(string Robot, Guid? Holder, bool HasRunOut, long Tenure, IReadOnlyList<Guid> Standbys)
{
    public Guid? Owner => HasRunOut ? null : Holder;
}

/// <summary>The fleet at one moment, as the database has it. Both lists are in the same order for everyone.</summary>
internal sealed class Roster(IReadOnlyList<Member> members, IReadOnlyList<Seat> seats)
{
    private readonly Dictionary<string, Seat> _seats = seats.ToDictionary(seat => seat.Robot);

    public IReadOnlyList<Member> Members => members;

    public IReadOnlyList<Seat> Seats => seats;

    public IReadOnlyList<string> Robots { get; } = [.. seats.Select(seat => seat.Robot)];

    public Seat? SeatOf(string robot) => _seats.GetValueOrDefault(robot);

    public Member? OwnerOf(string robot) => members.FirstOrDefault(member => member.Id == SeatOf(robot)?.Owner);
}
