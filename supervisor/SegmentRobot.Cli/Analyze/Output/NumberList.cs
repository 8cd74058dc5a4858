using System.CommandLine;
using System.Globalization;
using SegmentRobot.Contracts;

namespace SegmentRobot.Cli.Analyze.Output;

/// <summary>The numbers that an option takes.</summary>
/// <param name="Words">Completes "Give ...".</param>
internal sealed record Allowed(string Words, Func<double, bool> Contains)
{
    public static readonly Allowed Any = new("a number", _ => true);
    public static readonly Allowed NotNegative = new("a number, 0 or more", number => number >= 0);
    public static readonly Allowed Positive = new("a number above 0", number => number > 0);
    public static readonly Allowed Probability = new("a number from 0 to 1", number => number is >= 0 and <= 1);
    public static readonly Allowed Fraction = new("a number above 0 and below 1", number => number is > 0 and < 1);

    public static Allowed Whole(long low, long high) => new(
        $"a whole number from {low} to {high}", number => double.IsInteger(number) && number >= low && number <= high);
}

/// <summary>Reads <c>1e4,1e5</c>, the even steps <c>0..100:11</c> and the even ratios <c>1..1e6:7:log</c>.</summary>
internal static class NumberList
{
    public const int MostNumbers = 10_000;
    private const int DefaultCount = 11;

    /// <summary>The option may be repeated. Its value is empty if it is not given.</summary>
    public static Option<double[]> Option(string name, string helpName, string description, Allowed allowed) =>
        Parsed(
            new Option<double[]>(name) { Description = description, HelpName = helpName },
            text => Parse(name, text, allowed));

    public static Option<double?> Single(string name, string helpName, string description, Allowed allowed) =>
        Parsed(
            new Option<double?>(name) { Description = description, HelpName = helpName },
            text => ParseOne(name, text, allowed));

    /// <summary>One number, with a default that the help shows.</summary>
    public static Option<double> Single(
        string name, string helpName, string description, Allowed allowed, double byDefault) =>
        Parsed(
            new Option<double>(name)
            {
                Description = description,
                HelpName = helpName,
                Arity = ArgumentArity.ExactlyOne,
                DefaultValueFactory = _ => byDefault,
            },
            text => ParseOne(name, text, allowed));

    /// <exception cref="InputException">The text is no such list.</exception>
    public static double[] Parse(string flag, string text, Allowed allowed)
    {
        var items = text.Split(',', StringSplitOptions.TrimEntries);

        // Nobody writes 000 or 05 for a number of its own.
        if (Array.Exists(items[1..], item => item is ['0', >= '0' and <= '9', ..]))
        {
            throw new InputException(
                $"{flag} cannot be {Wording.Quote(text)}: a comma separates numbers. "
                + "Write decimals with a point, and thousands with nothing.");
        }

        double[] numbers = [.. items.SelectMany(item => Expand(flag, item, allowed)).Take(MostNumbers + 1)];
        return numbers.Length <= MostNumbers
            ? numbers
            : throw new InputException($"{flag} has more than the limit of {MostNumbers:N0} numbers. Give fewer.");
    }

    /// <exception cref="InputException">The text is no such number.</exception>
    public static double ParseOne(string flag, string text, Allowed allowed)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && double.IsFinite(number) && allowed.Contains(number)
            ? number + 0.0
            : throw new InputException(
                $"{flag} cannot be {Wording.Quote(text)}. Give {allowed.Words}"
                + (isNumber ? "." : ", in digits, with a point for decimals and no unit."));
    }

    /// <summary>Both ends are exact. The rest lies between them, and is free of rounding dust: 0.3 is 0.3.</summary>
    public static double[] Spread(double from, double to, int count, bool logarithmic) =>
    [
        .. Enumerable.Range(0, count).Select(step => (double)step / (count - 1)).Select(share => share switch
        {
            0 => from,
            1 => to,
            _ when logarithmic => Tidy(Math.Pow(10, double.Lerp(Math.Log10(from), Math.Log10(to), share))),
            _ => Tidy(double.Lerp(from, to, share)),
        }).Select(number => Math.Clamp(number, Math.Min(from, to), Math.Max(from, to))),
    ];

    private static double Tidy(double number) =>
        double.Parse(number.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static double[] Expand(string flag, string item, Allowed allowed)
    {
        if (item.Length == 0)
        {
            throw new InputException($"{flag} has an empty item. Write a list as 1,2,3, with no spaces.");
        }

        if (item.Split("..") is not [var first, var rest])
        {
            return [ParseOne(flag, item, allowed)];
        }

        var parts = rest.Split(':');
        var (from, to) = (ParseOne(flag, first, allowed), ParseOne(flag, parts[0], allowed));
        var logarithmic = parts is [_, .., "log"];
        var count = parts[1..(logarithmic ? ^1 : ^0)] switch
        {
            [] => DefaultCount,
            [var text] => (int)ParseOne($"The count in {flag}", text, Allowed.Whole(2, MostNumbers)),
            _ => throw Bad("Write FROM..TO:COUNT, or FROM..TO:COUNT:log"),
        };
        var numbers = logarithmic && Math.Min(from, to) <= 0
            ? throw Bad("Both ends of a logarithmic range must be above 0")
            : Spread(from, to, count, logarithmic);
        return numbers.All(allowed.Contains) ? numbers : throw Bad($"Each step must give {allowed.Words}");

        InputException Bad(string remedy) => new($"{flag} cannot be {Wording.Quote(item)}. {remedy}.");
    }

    private static Option<T> Parsed<T>(Option<T> option, Func<string, T> parse)
    {
        option.CustomParser = result =>
        {
            try
            {
                return parse(string.Join(',', result.Tokens.Select(token => token.Value)));
            }
            catch (InputException error)
            {
                result.AddError(error.Message);
                return default;
            }
        };
        return option;
    }
}
