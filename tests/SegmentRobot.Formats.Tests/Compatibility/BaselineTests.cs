using Google.Protobuf.Reflection;

namespace SegmentRobot.Formats.Tests.Compatibility;

public sealed class BaselineTests : IDisposable
{
    private const string Original = """
        syntax = "proto3";
        package p;
        import public "google/protobuf/empty.proto";
        option csharp_namespace = "P";
        service Reel { rpc Wind(Job) returns (Job); rpc Watch(Job) returns (stream Job); }
        message Job {
          double metres = 1;
          optional uint32 speed = 2;
          repeated string steps = 3;
          oneof end { bool done = 4; string fault = 5; }
          map<string, int32> counts = 6;
          Kind kind = 7;
          enum Kind { NONE = 0; LAY = 1; }
        }
        message Spare {}
        """;

    private static readonly FileDescriptorSet Promised = Compile(Original);

    private readonly ScratchFolder _scratch = new();
    private readonly Baseline _baseline;

    public BaselineTests()
    {
        File.WriteAllText(_scratch.PathOf("baseline"), "");
        _baseline = new Baseline(_scratch.PathOf("baseline"));
        Assert.Empty(_baseline.Extend(Promised));
    }

    private string Text => File.ReadAllText(_scratch.PathOf("baseline"));

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("double metres = 1;", "", "p.Job.metres was 'double = 1, JSON metres', and is gone.")]
    [InlineData("double metres = 1;", "reserved 1; reserved \"metres\";", "p.Job.metres was")]
    [InlineData("metres = 1", "length = 1", "p.Job.metres was")]
    [InlineData("metres = 1", "metres = 9", "and is now 'double = 9, JSON metres'.")]
    [InlineData("metres = 1", "metres = 1 [json_name = \"m\"]", "now 'double = 1, JSON m'")]
    [InlineData("double metres", "float metres", "now 'float = 1")]
    [InlineData("uint32", "uint64", "now 'optional uint64 = 2")]
    [InlineData("optional ", "", "now 'uint32 = 2")]
    [InlineData("repeated ", "", "now 'string = 3")]
    [InlineData("double metres = 1;", "oneof goal { double metres = 1; }", "now 'oneof goal double = 1")]
    [InlineData("string fault = 5; }", "} string fault = 5;", "now 'string = 5")]
    [InlineData("int32>", "bool>", "p.Job.CountsEntry.value was")]
    [InlineData("Kind kind", "Spare kind", "now 'p.Spare = 7")]
    [InlineData("LAY = 1;", "", "p.Job.Kind.LAY was")]
    [InlineData("LAY", "PAY_OUT", "p.Job.Kind.LAY was")]
    [InlineData("LAY = 1", "LAY = 2", "now '2, JSON LAY'")]
    [InlineData("LAY = 1;", "option allow_alias = true; PAY_OUT = 1; LAY = 1;", "now '1, JSON PAY_OUT'")]
    [InlineData("message Spare {}", "", "p.Spare was")]
    [InlineData("rpc Wind(Job) returns (Job);", "", "p.Reel.Wind was")]
    [InlineData("Wind(Job)", "Wind(Spare)", "now 'rpc p.Spare returns p.Job'")]
    [InlineData("Wind(Job)", "Wind(stream Job)", "now 'rpc stream p.Job returns p.Job'")]
    [InlineData("stream Job", "Job", "p.Reel.Watch was")]
    [InlineData("service Reel", "service Drum", "p.Reel was")]
    [InlineData("package p", "package q", "p.Job was")]
    [InlineData("import public", "import", "was 'import public'")]
    [InlineData("\"P\"", "\"Q\"", "now 'proto3, C# namespace Q'")]
    public void A_break_is_named_and_cannot_be_written_into_the_baseline(string from, string to, string words)
    {
        var (before, changed) = (Text, Compile(Original.Replace(from, to)));

        Assert.Contains(_baseline.BreaksBy(changed), each => each.Contains(words, StringComparison.Ordinal));
        Assert.NotEmpty(_baseline.Extend(changed));
        Assert.Equal(before, Text);
    }

    [Fact]
    public void Moving_a_message_to_another_file_is_a_break() => Assert.Contains(
        "p.Job was 'message in segbot/a.proto', and is now 'message in segbot/b.proto'.",
        _baseline.BreaksBy(Compile(Original, "b.proto")));

    [Theory]
    [InlineData("Kind kind = 7;", "Kind kind = 7; string holder = 8;")]
    [InlineData("double metres = 1;", "optional bool first = 8; oneof start { bool now = 9; } double metres = 1;")]
    [InlineData("string fault = 5;", "string fault = 5; bool blocked = 8;")]
    [InlineData("LAY = 1;", "LAY = 1; DRIVE = 2;")]
    [InlineData("service Reel {", "service Drum {} service Reel { rpc Stop(Spare) returns (Spare);")]
    [InlineData("message Spare {}", "message Spare { message Inner {} } message Other {} enum Side { LEFT = 0; }")]
    public void An_addition_passes_and_is_promised_once_the_baseline_is_extended(string from, string to)
    {
        var changed = Compile(Original.Replace(from, to));

        Assert.Empty(_baseline.BreaksBy(changed));
        Assert.Empty(_baseline.Extend(changed));
        Assert.NotEmpty(_baseline.BreaksBy(Promised));
    }

    [Fact]
    public void Comments_order_and_deprecation_change_nothing()
    {
        var before = Text;
        var changed = Original.Replace("double metres = 1;", "// Moved.")
            .Replace("Kind kind = 7;", "Kind kind = 7; double metres = 1 [deprecated = true];");

        Assert.Empty(_baseline.Extend(Compile(changed)));
        Assert.Equal(before, Text);
    }

    private static FileDescriptorSet Compile(string text, string name = "a.proto")
    {
        using var scratch = new ScratchFolder();
        var path = Path.Combine(Directory.CreateDirectory(scratch.PathOf("segbot")).FullName, name);
        File.WriteAllText(path, text);
        return Protoc.Compile([scratch.Root], [path]);
    }
}
