using SegmentRobot.Contracts;

namespace SegmentRobot.Supervisor.Backup;

/// <summary>
/// Backs a journal up. The copy is made among the temporary files, so that it takes no room that the journal needs,
/// and is handed on from there, so that a slow reader holds nothing in the journal.
/// </summary>
internal static class JournalCopy
{
    private const int PieceBytes = 256 * 1024;

    /// <summary>The bytes of an SQLite file, in pieces. Each is valid until the next is asked for.</summary>
    /// <param name="place">A data folder, or a journal's file.</param>
    /// <exception cref="InputException">The journal cannot be read, or there is no room for the copy.</exception>
    public static IEnumerable<ReadOnlyMemory<byte>> Of(string place)
    {
        using var copy = Make(place);
        var piece = new byte[PieceBytes];
        while (copy.Read(piece) is > 0 and var length)
        {
            yield return piece.AsMemory(0, length);
        }
    }

    /// <summary>The file has no name by the time that it is returned, so a crash leaves nothing behind.</summary>
    private static FileStream Make(string place)
    {
        using var journal = StoredJournal.Open(place);
        DirectoryInfo? scratch = null;
        try
        {
            scratch = Directory.CreateTempSubdirectory("segbot-backup-");
            var path = Path.Combine(scratch.FullName, "copy.db");
            journal.CopyTo(path);
            return File.Open(path, FileMode.Open, FileAccess.Read, FileShare.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"No temporary file can be made ({error.Message.TrimEnd('.')}). Set TMPDIR to a folder with room.",
                error);
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }
}
