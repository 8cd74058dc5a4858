using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using SegmentRobot.Contracts;

namespace SegmentRobot.Cli.Framework;

/// <summary>Options with checks of their own, and the complaint about a command line that cannot be read.</summary>
internal static class Usage
{
    /// <summary>What is wrong with a command line, and where to find help. Null if it can be run.</summary>
    public static string? Problem(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var choices = command.Subcommands.Select(each => each.Name).Concat(command.Options.Select(each => each.Name));

        // The library would take a mistyped flag for a file's or a component's name.
        var flag = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal));
        var problem = (flag?.Value ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null)) switch
        {
            _ when flag is null && parsed.Errors.Count == 0 => null,
            { } word when word.StartsWith('-') || command.Subcommands.Count > 0 =>
                $"{Wording.Quote(word)} is not understood here; the nearest is '{Wording.Nearest(word, choices)}'.",
            { } word => $"{Wording.Quote(word)} is not understood here.",
            null when parsed.Errors[0].SymbolResult is ArgumentResult { Tokens: [], Parent: CommandResult } missing =>
                $"{missing.Argument.Name} is missing.",

            // The library repeats a wrong value just as it was typed.
            null => string.Concat(parsed.Errors[0].Message.Select(letter => char.IsControl(letter) ? ' ' : letter)),
        };
        return problem is null ? null : $"{problem} See: {Path(command)} --help";

        static string Path(Command command) =>
            command.Parents.FirstOrDefault() is Command parent ? $"{Path(parent)} {command.Name}" : "segbot";
    }

    /// <summary>A finite number. The library's own parser would take NaN, and read "1,5" as 15.</summary>
    public static Option<double?> Number(string name, string unit, string description, bool signed = false) => new(name)
    {
        Description = description,
        HelpName = unit,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && double.IsFinite(number) && (signed || number > 0))
            {
                return number;
            }

            result.AddError(
                $"{name} cannot be {Wording.Quote(text)}. Give a number{(signed ? "" : " above 0")}, such as 0.5.");
            return null;
        },
    };

    public static Option<uint?> Whole(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (!uint.TryParse(text, CultureInfo.InvariantCulture, out var number))
            {
                result.AddError($"{name} cannot be {Wording.Quote(text)}. Give a whole number, 0 or more.");
            }

            return number;
        },
    };

    public static Option<int> Port(string name, string description, int byDefault) => new(name)
    {
        Description = $"{description} 0 takes any free port.",
        HelpName = "N",
        DefaultValueFactory = _ => byDefault,
        CustomParser = result =>
        {
            if (!ushort.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out var port))
            {
                result.AddError(
                    $"{name} cannot be {Wording.Quote(result.Tokens[0].Value)}. Give a port from 0 to 65535.");
            }

            return port;
        },
    };
}
