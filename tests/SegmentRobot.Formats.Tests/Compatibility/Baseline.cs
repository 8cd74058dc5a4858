using Google.Protobuf.Reflection;

namespace SegmentRobot.Formats.Tests.Compatibility;

/// <summary>A file of <see cref="Promises"/> that have been made, one to a line.</summary>
internal sealed class Baseline(string path)
{
    private const string Heading = "# What the .proto files have promised. It only grows: see docs/compatibility.md.";

    /// <summary>A sentence for each promise that the files no longer keep.</summary>
    public List<string> BreaksBy(FileDescriptorSet files)
    {
        var now = Promises.Of(files).ToDictionary();
        return
        [
            .. from line in File.ReadLines(path)
               where !line.StartsWith('#')
               let promise = line.Split(": ", 2)
               let shape = now.GetValueOrDefault(promise[0])
               where shape != promise[1]
               select $"{promise[0]} was '{promise[1]}', and is {(shape is null ? "gone" : $"now '{shape}'")}.",
        ];
    }

    /// <summary>Adds what is new, unless there are breaks, which it returns.</summary>
    public List<string> Extend(FileDescriptorSet files)
    {
        var breaks = BreaksBy(files);
        if (breaks.Count == 0)
        {
            var lines = Promises.Of(files)
                .OrderBy(promise => promise.Name, StringComparer.Ordinal)
                .Select(promise => $"{promise.Name}: {promise.Shape}");
            File.WriteAllText(path, string.Join('\n', [Heading, .. lines, ""]));
        }

        return breaks;
    }
}
