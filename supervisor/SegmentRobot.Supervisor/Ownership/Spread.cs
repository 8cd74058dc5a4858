namespace SegmentRobot.Supervisor.Ownership;

/// <summary>
/// Which robots one supervisor should claim and give up, so that each has about as many. All work it out from the same
/// roster, and so seldom want the same robot. Safety does not rest on that: the database grants each claim to one.
/// </summary>
internal sealed class Spread
{
    private readonly Roster _roster;
    private readonly Guid _me;
    private readonly Dictionary<Guid, int> _counts;

    /// <param name="ownerOf">Who is to count as a seat's owner.</param>
    public Spread(Roster roster, Guid me, Func<Seat, Guid?> ownerOf)
    {
        (_roster, _me) = (roster, me);
        var seats = roster.Seats.ToLookup(ownerOf);
        _counts = roster.Members.ToDictionary(member => member.Id, member => seats[member.Id].Count());
        Mine = [.. seats[me]];
        foreach (var seat in seats[null])
        {
            if (LeastBusy(Fit(seat)) is { } heir)
            {
                _counts[heir]++;
                Due.AddRange(heir == me ? [seat] : []);
            }
        }
    }

    public List<Seat> Mine { get; }

    /// <summary>The robots with no owner that fall to this supervisor.</summary>
    public List<Seat> Due { get; } = [];

    /// <summary>Offers each robot that would be better off with another, until the counts are even.</summary>
    /// <param name="tryGiveUp">Takes a seat and its heir, and returns false to keep the robot for now.</param>
    public void Shed(Func<Seat, Member, bool> tryGiveUp)
    {
        foreach (var seat in _counts.ContainsKey(_me) ? Mine : [])
        {
            var fit = Fit(seat);
            if (LeastBusy(fit) is { } heir
                && (fit.All(member => member.Id != _me) || _counts[_me] - _counts[heir] >= 2)
                && tryGiveUp(seat, fit.First(member => member.Id == heir)))
            {
                _counts[_me]--;
                _counts[heir]++;
            }
        }
    }

    /// <summary>One that has lost the broker will do only while all have.</summary>
    private List<Member> Fit(Seat seat)
    {
        List<Member> standbys = [.. _roster.Members.Where(member => seat.Standbys.Contains(member.Id))];
        return standbys.Any(member => member.IsConnected) ? standbys.FindAll(member => member.IsConnected) : standbys;
    }

    private Guid? LeastBusy(List<Member> members) => members.MinBy(member => _counts[member.Id])?.Id;
}
