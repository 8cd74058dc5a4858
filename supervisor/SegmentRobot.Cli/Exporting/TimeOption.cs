using System.Globalization;
using Google.Protobuf.WellKnownTypes;
using SegmentRobot.Contracts;

namespace SegmentRobot.Cli.Exporting;

/// <summary>A moment as ISO 8601 writes it, or an age. 01/02/2026 is two different days, and so is refused.</summary>
internal sealed class TimeOption : System.CommandLine.Option<Timestamp>
{
    private const string Day = "yyyy-MM-dd";
    private const double OldestSeconds = 100 * 366 * 86_400.0;

    public TimeOption(string name, string description)
        : base(name)
    {
        (Description, HelpName) = (description, "TIME");
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            var time = Read(text, IsEnd, DateTimeOffset.UtcNow);
            if (time is null)
            {
                result.AddError(
                    $"{name} cannot be {Wording.Quote(text)}. Write 2026-05-31, 2026-05-31T14:30 (local time, unless "
                    + "Z or +02:00 follows), or an age such as 90s, 30m, 2h or 7d.");
            }

            return time?.ToTimestamp();
        };
    }

    /// <summary>A day then stands for its end, so that a range from a day to the same day holds that day.</summary>
    public bool IsEnd { get; init; }

    /// <summary>Null if it is no time.</summary>
    public static DateTimeOffset? Read(string text, bool isEnd, DateTimeOffset now)
    {
        var culture = CultureInfo.InvariantCulture;
        text = text.Trim().ToUpperInvariant();
        if (text is [.. var count, ('S' or 'M' or 'H' or 'D') and var unit])
        {
            return double.TryParse(count, NumberStyles.AllowDecimalPoint, culture, out var number)
                && number * (unit switch { 'S' => 1, 'M' => 60, 'H' => 3600, _ => 86_400 }) is var seconds
                && seconds is >= 0 and <= OldestSeconds
                    ? now.AddSeconds(-seconds)
                    : null;
        }

        if (DateTime.TryParseExact(text, Day, culture, DateTimeStyles.AssumeLocal, out var day))
        {
            return day.Year is > 1 and < 9999 ? new DateTimeOffset(day.AddDays(isEnd ? 1 : 0)) : null;
        }

        string[] formats = [$"{Day}'T'HH:mmK", $"{Day}'T'HH:mm:ss.FFFFFFFK"];
        return DateTimeOffset.TryParseExact(
            text.Replace(' ', 'T'), formats, culture, DateTimeStyles.AssumeLocal, out var time)
            ? time
            : null;
    }
}
