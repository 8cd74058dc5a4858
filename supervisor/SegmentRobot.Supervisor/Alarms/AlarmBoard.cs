using Google.Protobuf.WellKnownTypes;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Sessions;
using static SegmentRobot.Supervisor.Alarms.AlarmState;

namespace SegmentRobot.Supervisor.Alarms;

/// <summary>
/// One robot's alarms, and how they move through the states of ISA-18.2. It owns no thread, file or clock. An alarm is
/// replaced and never changed, so other threads may read <see cref="All"/>.
/// </summary>
/// <param name="record">Takes each change that the journal must have, with a sentence.</param>
internal sealed class AlarmBoard(string robot, IReadOnlyList<Alarm> stored, Action<Alarm, string> record)
{
    public const int NotesKept = 20;

    /// <summary>A shift. An alarm must not be handed over to the next crew out of sight.</summary>
    public static readonly TimeSpan LongestShelf = TimeSpan.FromHours(12);

    private readonly Dictionary<string, Alarm> _alarms = stored.ToDictionary(alarm => alarm.Id);

    private readonly Dictionary<string, Debounce> _causes =
        stored.ToDictionary(alarm => alarm.Id, alarm => new Debounce(alarm.Active));

    private (Survey? Survey, Dictionary<string, Cause> Causes) _surveyed = (null, []);

    /// <summary>The most urgent first.</summary>
    public IReadOnlyList<Alarm> All { get; private set; } = [.. stored.ByUrgency()];

    /// <param name="elapsed">On a monotonic clock, for delays.</param>
    /// <param name="now">For people, and for shelves, which outlast the supervisor.</param>
    public void Update(TimeSpan elapsed, DateTimeOffset now, Survey survey)
    {
        if (!ReferenceEquals(survey, _surveyed.Survey))
        {
            _surveyed = (survey, survey.Causes.ToDictionary(cause => cause.Id));
            foreach (var id in _surveyed.Causes.Keys.Where(id => !_causes.ContainsKey(id)))
            {
                _causes[id] = new Debounce(isOn: false);
            }
        }

        foreach (var (id, debounce) in _causes)
        {
            var cause = _surveyed.Causes.GetValueOrDefault(id);
            if (survey.Hidden(id))
            {
                debounce.Hold();
            }
            else
            {
                debounce.Look(elapsed, cause);
            }

            if (debounce.IsOn && cause is not null)
            {
                Raise(cause, debounce.IsChattering, now);
            }
            else if (!debounce.IsOn && _alarms.GetValueOrDefault(id) is { Active: true } ended)
            {
                End(new Alarm(ended));
            }
        }

        // A shelf that seems longer than any can be means that the clock was set back.
        foreach (var alarm in All.Where(each => each.ShelvedUntil?.ToDateTimeOffset() - now is { } left
            && (left <= TimeSpan.Zero || left > LongestShelf + Debounce.Calm)))
        {
            Unshelve(new Alarm(alarm), $"Alarm {alarm.Id} comes off the shelf");
        }
    }

    /// <param name="occurrence">The one that the person saw, if that is known.</param>
    public Alarm Acknowledge(string id, string person, uint? occurrence)
    {
        var alarm = Find(id);
        if (alarm.State == Shelved || occurrence < alarm.Occurrences)
        {
            throw new RefusalException(alarm.State == Shelved
                ? $"Alarm {id} is shelved. Unshelve it first."
                : $"Alarm {id} has been raised again since you saw it. Read it, and acknowledge it again.");
        }

        if (alarm.AwaitsAcknowledgement())
        {
            (alarm.State, alarm.Person) = (alarm.Active ? Acknowledged : Normal, person);
            Keep(alarm, $"{person} acknowledges alarm {id}.");
        }

        return alarm;
    }

    public Alarm Shelve(string id, string person, double seconds, DateTimeOffset now)
    {
        if (!(seconds >= 1 && seconds <= LongestShelf.TotalSeconds))
        {
            throw new InputException(
                $"An alarm cannot be shelved for so long or so short a time. Give from 1 second to " +
                $"{LongestShelf.TotalHours} hours.");
        }

        var alarm = Find(id);
        (alarm.State, alarm.Person, alarm.ShelvedUntil) = (Shelved, person, now.AddSeconds(seconds).ToTimestamp());
        var time = seconds < 60 ? $"{seconds:0} s" : $"{seconds / 60:0.#} min";
        return Keep(alarm, $"{person} shelves alarm {id} for {time}.");
    }

    public Alarm Unshelve(string id, string person) => Find(id) is { State: Shelved } alarm
        ? Unshelve(alarm, $"{person} takes alarm {id} off the shelf")
        : throw new RefusalException($"Alarm {id} is not shelved.");

    public Alarm Annotate(string id, string person, string text, DateTimeOffset now)
    {
        var alarm = Find(id);
        alarm.Notes.Add(new AlarmNote { Time = now.ToTimestamp(), Person = person, Text = text });
        if (alarm.Notes.Count > NotesKept)
        {
            alarm.Notes.RemoveAt(0);
        }

        return Keep(alarm, $"{person} notes on alarm {id}: {text}");
    }

    private void Raise(Cause cause, bool isChattering, DateTimeOffset now)
    {
        var was = _alarms.GetValueOrDefault(cause.Id);
        var isNew = was is not { Active: true } || cause.Incident > was.Incident;
        if (!isNew && (was!.Severity, was.Text) == (cause.Severity, cause.Text))
        {
            return;
        }

        var alarm = was?.Clone() ?? new Alarm { Robot = robot, Id = cause.Id };
        var isWorse = Severity.Rank(cause.Severity) > Severity.Rank(alarm.Severity);
        (alarm.Severity, alarm.Text, alarm.Remedy) = (cause.Severity, cause.Text, cause.Remedy);
        (alarm.Component, alarm.Incident) = (cause.Component, cause.Incident);
        (alarm.Active, alarm.Chattering) = (true, isChattering);
        if (isNew || isWorse)
        {
            (alarm.Raised, alarm.Occurrences) = (now.ToTimestamp(), alarm.Occurrences + 1);
        }

        // Whoever shelved or acknowledged it had not seen it this bad.
        var isAnnounced = isWorse || (isNew && alarm.State != Shelved);
        if (isAnnounced)
        {
            (alarm.State, alarm.Person, alarm.ShelvedUntil) = (Unacknowledged, "", null);
        }

        Keep(alarm, isAnnounced ? $"Alarm {alarm.Id} ({alarm.Severity}): {alarm.Text}" : null);
    }

    private void End(Alarm alarm)
    {
        (alarm.Active, alarm.Chattering) = (false, false);
        alarm.State = alarm.State switch { Unacknowledged => Returned, Acknowledged => Normal, var same => same };
        Keep(alarm, alarm.State == Shelved ? null : $"The cause of alarm {alarm.Id} has gone.");
    }

    private Alarm Unshelve(Alarm alarm, string what)
    {
        (alarm.State, alarm.Person, alarm.ShelvedUntil) = (alarm.Active ? Unacknowledged : Normal, "", null);
        return Keep(alarm, alarm.Active ? $"{what}: {alarm.Text}" : $"{what}. Its cause has gone.");
    }

    /// <param name="sentence">Null for a change that the first look after a restart would make again.</param>
    private Alarm Keep(Alarm alarm, string? sentence)
    {
        _alarms[alarm.Id] = alarm;
        All = [.. _alarms.Values.ByUrgency()];
        if (sentence is not null)
        {
            record(alarm, sentence);
        }

        return alarm;
    }

    private Alarm Find(string id) => _alarms.GetValueOrDefault(id)?.Clone() ?? throw new InputException(
        $"{robot} has had no alarm {Wording.Quote(id)}" +
        $"{(_alarms.Count > 0 ? $"; the nearest is '{Wording.Nearest(id, _alarms.Keys)}'" : "")}. " +
        "'segbot alarms' lists them.");
}
