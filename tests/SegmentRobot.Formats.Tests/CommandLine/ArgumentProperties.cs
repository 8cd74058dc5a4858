using System.CommandLine;
using SegmentRobot.Cli;
using SegmentRobot.Cli.Analyze.Formulas;
using SegmentRobot.Cli.Analyze.Markov;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;

namespace SegmentRobot.Formats.Tests.CommandLine;

/// <summary>Command lines are only read here. None is run.</summary>
public sealed class ArgumentProperties
{
    private static readonly RootCommand Root = [.. Program.EveryCommand()];

    private static readonly Gen<string> Values =
        Texts.Soup(3, "0", "1", "0.5", "9999999999", "-", "--", ",", "..", ":", "=", "e999", "NaN", "x", "/", "@", "[");

    [Fact]
    public void Any_value_for_any_option_of_any_command_is_taken_or_explained_in_one_line() => (
        from command in Gen.OneOf([.. Under(Root, []).Where(each => each.Options.Length > 0)])
        from words in Gen.OneOf(Gen.OneOf(command.Options), Values).Array[0, 2]
        from option in Gen.OneOf(command.Options)
        from value in Values
        select (string[])[.. command.Path, .. words, option, value])
        .Always(2000, line => Assert.Matches(@"^\P{Cc}+ --help\z", Usage.Problem(Parse(line)) ?? "x --help"));

    [Fact]
    public void Any_phase_of_a_vote_is_read_or_refused() => Texts
        .Spliced(["100:0.9", "5:0.99,0.7,0.7"], ":", ",", "..", "0", "1", "e9", "-")
        .AreReadOrRefused(300, phase => VoterFlags.Read(Call("analyze", "voters", $"--phase={phase}")));

    [Fact]
    public void Any_constant_for_a_model_is_set_or_refused() => Texts
        .Spliced(["lambda_e=1e-4", "lambda_e=1/60"], "=", ",", "/0", "(", "x", "1", "e999", "<")
        .AreReadOrRefused(300, constant => ModelSource.LoadAll(
            Call("analyze", "markov", "single", $"--const={constant}"), "single", new Findings()));

    private static ParseResult Parse(string[] line) => Root.Parse(line, new() { ResponseFileTokenReplacer = null });

    private static Call Call(params string[] line)
    {
        var parsed = Parse(line);
        return Usage.Problem(parsed) is null
            ? new Call(parsed, WantsJson: false, CancellationToken.None)
            : throw new InputException("The line cannot be read. See its help.");
    }

    private static IEnumerable<(string[] Path, string[] Options)> Under(Command command, string[] path) => command
        .Subcommands.SelectMany(each => Under(each, [.. path, each.Name]))
        .Append((path, [.. command.Options.Select(option => option.Name)]));
}
