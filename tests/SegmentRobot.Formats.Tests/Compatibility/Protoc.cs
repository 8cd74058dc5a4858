using System.Diagnostics;
using Google.Protobuf.Reflection;

namespace SegmentRobot.Formats.Tests.Compatibility;

/// <summary>Compiles .proto files with the system's own <c>protoc</c>, as another team would.</summary>
internal static class Protoc
{
    /// <param name="roots">Where imports are looked for. A file is named from the first that holds it.</param>
    public static FileDescriptorSet Compile(IEnumerable<string> roots, IEnumerable<string> files)
    {
        using var scratch = new ScratchFolder();
        var output = scratch.PathOf("descriptors");
        string[] arguments = [$"--descriptor_set_out={output}", .. roots.Select(root => $"-I{root}"), .. files];
        using var protoc = Process.Start(new ProcessStartInfo("protoc", arguments) { RedirectStandardError = true })!;
        var complaints = protoc.StandardError.ReadToEnd();
        protoc.WaitForExit();
        Assert.True(protoc.ExitCode == 0, complaints);
        return FileDescriptorSet.Parser.ParseFrom(File.ReadAllBytes(output));
    }
}
