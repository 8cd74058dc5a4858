namespace SegmentRobot.Supervisor.Access;

/// <summary>A file that only its owner can read, from the moment that it is made.</summary>
internal static class PrivateFile
{
    public static FileStream Open(string path, FileMode mode)
    {
        var options = new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.ReadWrite,
            Share = FileShare.ReadWrite,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new FileStream(path, options);
    }

    /// <summary>The old content stays until the new is whole.</summary>
    public static void Replace(string path, byte[] content)
    {
        var draft = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            using (var file = Open(draft, FileMode.CreateNew))
            {
                file.Write(content);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
