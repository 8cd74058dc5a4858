using System.Net;

namespace SegmentRobot.Supervisor.Access;

/// <summary>One connection to the API or the dashboard.</summary>
internal sealed class Visit(IPAddress? from, Action close)
{
    public IPAddress? From => from;

    /// <summary>Whose it is, once it has shown a token.</summary>
    public string? Name { get; set; }

    /// <summary>Rises with each stop or renewal, on whichever connection. 0 if this has carried none.</summary>
    public long LastVital { get; set; }

    public void Close() => close();
}

/// <summary>
/// Limits connections without ever turning a new one away, since any may bring a stop. Room is made by closing an old
/// one, and strangers can only push out strangers.
/// </summary>
internal sealed class Lobby(AccessLimits limits)
{
    private readonly Lock _gate = new();
    private readonly List<Visit> _strangers = [];
    private readonly List<Visit> _known = [];
    private long _vitalCalls;

    public void Enter(Visit visit)
    {
        Visit? unwanted = null;
        lock (_gate)
        {
            _strangers.Add(visit);
            if (_strangers.Count > limits.AnonymousConnections)
            {
                // The oldest of the address that has most, so that a machine which floods only pushes out its own.
                unwanted = _strangers.GroupBy(each => each.From).MaxBy(group => group.Count())!.First();
                _strangers.Remove(unwanted);
            }
        }

        unwanted?.Close();
    }

    /// <summary>Counts the connection as this person's. Null if its request may go on.</summary>
    public Denial? Seat(Visit visit, string name, bool isVital)
    {
        Visit? unwanted = null;
        lock (_gate)
        {
            visit.LastVital = isVital ? ++_vitalCalls : visit.LastVital;
            if (visit.Name is not null)
            {
                return null;
            }

            var own = _known.FindAll(each => each.Name == name);
            if (own.Count >= limits.Connections && !isVital)
            {
                return Denial.Limit($"You have {limits.Connections} connections open, which is the limit. Close some.");
            }

            if (_strangers.Remove(visit))
            {
                unwanted = own.Count >= limits.Connections ? own.MinBy(each => each.LastVital) : null;
                _known.RemoveAll(each => each == unwanted);
                visit.Name = name;
                _known.Add(visit);
            }
        }

        unwanted?.Close();
        return null;
    }

    public void Leave(Visit visit)
    {
        lock (_gate)
        {
            (visit.Name is null ? _strangers : _known).Remove(visit);
        }
    }
}
