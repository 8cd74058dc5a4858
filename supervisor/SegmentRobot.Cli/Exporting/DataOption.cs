using System.CommandLine;
using System.CommandLine.Parsing;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;

namespace SegmentRobot.Cli.Exporting;

/// <summary>Has a client command read files in place of asking a supervisor.</summary>
internal sealed class DataOption : Option<string>
{
    public DataOption()
        : base("--data")
    {
        Description = "Read this data folder, or this backup, and ask no supervisor. One may be running on it.";
        HelpName = "DIR";
    }

    /// <summary>Null if the supervisor is to be asked.</summary>
    /// <exception cref="InputException">It is empty, or a supervisor is named too.</exception>
    public string? PlaceFor(Call call) => call.Get(this) switch
    {
        "" => throw new InputException("--data is empty. Name a folder."),
        not null when call.Parsed.GetResult("--server") is OptionResult { Implicit: false } =>
            throw new InputException("--data reads files and --server asks a supervisor. Give one of the two."),
        var place => place,
    };
}
