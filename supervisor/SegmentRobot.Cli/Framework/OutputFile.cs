using System.Text;
using SegmentRobot.Contracts;

namespace SegmentRobot.Cli.Framework;

/// <summary>A file to write that is none of the inputs, and whose old content stays until the new is whole.</summary>
internal sealed class OutputFile
{
    private readonly string _flag;
    private readonly string _path;
    private readonly string _realPath = "";

    public OutputFile(string path, params string?[] inputs)
        : this("-o", path, inputs.OfType<string>())
    {
    }

    /// <param name="flag">The option that named the file, for messages.</param>
    /// <exception cref="InputException">It is one of the inputs, by any name.</exception>
    public OutputFile(string flag, string path, IEnumerable<string> inputs)
    {
        (_flag, _path) = (flag, path);
        try
        {
            _realPath = RealPath(path);
            if (inputs.Any(input => RealPath(input) == _realPath))
            {
                throw new InputException($"{path} is an input, and is never overwritten. Give {flag} another name.");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(error);
        }
    }

    public bool IsSameAs(OutputFile other) => _realPath == other._realPath;

    /// <summary>Finds the usual slips before a long computation, and leaves nothing behind.</summary>
    public OutputFile Checked()
    {
        try
        {
            if (Directory.Exists(_realPath))
            {
                throw new IOException();
            }

            if (!File.Exists(_path) || new FileInfo(_realPath) is { Exists: true, Length: > 0 })
            {
                File.Create($"{_realPath}.{Path.GetRandomFileName()}", 1, FileOptions.DeleteOnClose).Dispose();
            }

            return this;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(error);
        }
    }

    /// <summary>As UTF-8, with no byte-order mark.</summary>
    public void Write(string text) => Write(Encoding.UTF8.GetBytes(text));

    public void Write(byte[] content) => Write(stream => stream.Write(content));

    /// <summary>For content that is too long to hold. If <paramref name="write"/> throws, nothing is left.</summary>
    public void Write(Action<FileStream> write)
    {
        // A device or a pipe has no length, and must not be replaced by a file.
        var isOurs = !Path.Exists(_path) || new FileInfo(_realPath) is { Exists: true, Length: > 0 };
        var draft = isOurs ? $"{_realPath}.{Path.GetRandomFileName()}" : _path;
        try
        {
            using (var stream = File.Open(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite))
            {
                write(stream);
            }

            if (isOurs)
            {
                File.Move(draft, _realPath, overwrite: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(error);
        }
        finally
        {
            if (isOurs && File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static string RealPath(string path)
    {
        var file = new FileInfo(path);
        if (file.DirectoryName is not { } folder)
        {
            return file.FullName;
        }

        file = new FileInfo(Path.Combine(RealPath(folder), file.Name));
        return file.LinkTarget is null ? file.FullName : RealPath(file.ResolveLinkTarget(true)!.FullName);
    }

    private InputException Unwritable(Exception error)
    {
        var cause = error switch
        {
            _ when Directory.Exists(_path) => "it is a folder",
            DirectoryNotFoundException => "its folder does not exist",
            ArgumentException => "that is no file name",
            _ => error.Message.TrimEnd('.'),
        };
        return new InputException($"'{_path}' cannot be written: {cause}. Give {_flag} another name.", error);
    }
}
