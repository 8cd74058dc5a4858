using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Ownership;

namespace SegmentRobot.Supervisor.Tests.Ownership;

public sealed class SpreadTests
{
    [Fact]
    public void From_any_start_each_robot_is_claimed_by_one_and_the_fleet_comes_to_rest_with_nothing_left_to_even_out()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            List<Member> members =
            [
                .. Enumerable.Range(0, random.Next(1, 6))
                    .Select(number => new Member(new Guid(number, 0, 0, new byte[8]), new Owner(), random.Next(5) > 0)),
            ];
            var seats = Enumerable.Range(0, random.Next(1, 30))
                .Select(number => new Seat(
                    $"robot{number}",
                    Holder: members[random.Next(members.Count)].Id,
                    HasRunOut: random.Next(3) == 0,
                    Tenure: 0,
                    [.. members.Where(_ => trial % 2 == 0 || random.Next(2) == 0).Select(member => member.Id)]))
                .ToArray();

            Assert.Contains(Enumerable.Range(0, 30), _ => !Round(members, seats));

            foreach (var seat in seats.Where(seat => seat.Standbys.Count > 0))
            {
                var standbys = members.FindAll(member => seat.Standbys.Contains(member.Id));
                var best = standbys.FindAll(member => member.IsConnected == standbys.Any(each => each.IsConnected));
                Assert.Contains(best, member => member.Id == seat.Owner);
                Assert.InRange(Count(seat.Owner), 1, best.Min(member => Count(member.Id)) + 1);
            }

            int Count(Guid? owner) => seats.Count(seat => seat.Owner == owner);
        }
    }

    /// <summary>All act on the same roster. Returns whether anything changed.</summary>
    private static bool Round(List<Member> members, Seat[] seats)
    {
        var roster = new Roster(members, [.. seats]);
        foreach (var member in members)
        {
            var spread = new Spread(roster, member.Id, seat => seat.Owner);
            spread.Shed((seat, _) => Move(seat, null));
            spread.Due.ForEach(seat => Move(seat, member.Id));
        }

        return !roster.Seats.SequenceEqual(seats);

        // A seat that another has already moved is not found.
        bool Move(Seat seat, Guid? holder)
        {
            Assert.Contains(seat, seats);
            seats[Array.IndexOf(seats, seat)] = seat with { Holder = holder, HasRunOut = false };
            return true;
        }
    }
}
