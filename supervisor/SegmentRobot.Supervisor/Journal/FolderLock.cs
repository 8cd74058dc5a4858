using SegmentRobot.Contracts;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Journal;

/// <summary>Gives a data folder to one program at a time. The lock ends with its process.</summary>
internal static class FolderLock
{
    /// <exception cref="InputException">The folder cannot be made or written.</exception>
    /// <exception cref="RefusalException">Another supervisor is using it.</exception>
    public static FileStream Take(string folder)
    {
        var path = Path.Combine(folder, "lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new RefusalException(
                $"Another supervisor is using {folder}. Stop it, or use another --data folder.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"The data folder cannot be used: {error.Message} Give another with --data.", error);
        }
    }
}
