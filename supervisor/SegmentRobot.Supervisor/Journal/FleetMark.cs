using SegmentRobot.Contracts;

namespace SegmentRobot.Supervisor.Journal;

/// <summary>
/// Says of a data folder that its journal is in PostgreSQL. The file that it may still hold lacks every failure and
/// latch since, and must not pass for the present.
/// </summary>
internal static class FleetMark
{
    public const string FileName = "in-fleet.txt";

    /// <exception cref="InputException">The folder cannot be written.</exception>
    public static void Leave(string folder)
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            if (!File.Exists(path))
            {
                File.WriteAllText(path, $"The journal is in PostgreSQL. A {SqliteJournal.FileName} here is older.\n");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be written: {error.Message} Give another --data folder.", error);
        }
    }

    /// <param name="remedy">What to do instead, as the start of a sentence.</param>
    /// <exception cref="InputException">The folder has the mark.</exception>
    public static void Refuse(string folder, string remedy)
    {
        var path = Path.Combine(folder, FileName);
        if (File.Exists(path))
        {
            throw new InputException(
                $"The journal of {folder} is in PostgreSQL. {remedy}. "
                + $"To leave the fleet, and forget the failures and latches since it was joined, delete {path}.");
        }
    }
}
