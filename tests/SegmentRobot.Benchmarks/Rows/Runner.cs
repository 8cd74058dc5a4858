using System.Diagnostics;

namespace SegmentRobot.Benchmarks.Rows;

/// <summary>Runs the rows that the command line names, one after another, and prints each as it ends.</summary>
internal static class Runner
{
    private const string Long = "--long";

    /// <returns>0 if every target is met, 1 for a miss or a row that fails, 2 for bad usage.</returns>
    public static async Task<int> RunAsync(string[] arguments)
    {
        var rows = Row.All();
        if (arguments.Any(word => word is "--help" or "-h"))
        {
            Console.WriteLine(Usage(rows));
            return 0;
        }

        string[] names = [.. arguments.Where(word => word != Long)];
        if (names.Except(rows.Select(row => row.Name)).FirstOrDefault() is { } unknown)
        {
            await Console.Error.WriteLineAsync($"There is no row or flag '{unknown}'.\n\n{Usage(rows)}");
            return 2;
        }

        Console.WriteLine(string.Join('\n', Machine.Describe()));
        List<string> misses = [];
        foreach (var row in rows.Where(row => names.Length == 0 || names.Contains(row.Name)))
        {
            misses.AddRange(await MissesOfAsync(row, arguments.Contains(Long) ? Effort.Long : Effort.Usual));
        }

        Console.WriteLine(misses.Count == 0 ? "\nEvery target is met." : $"\n{string.Join('\n', misses)}");
        return misses.Count == 0 ? 0 : 1;
    }

    private static async Task<IEnumerable<string>> MissesOfAsync(Row row, Effort effort)
    {
        Console.WriteLine($"\n{row.Name}: {row.Title}\n");
        var clock = Stopwatch.StartNew();
        try
        {
            var figures = await row.MeasureAsync(effort);
            Console.WriteLine($"{string.Join('\n', Report.Table(figures))}\n\n({clock.Elapsed.TotalSeconds:F0} s)");
            return figures.Where(figure => figure.IsMiss).Select(figure => $"miss: {row.Name}: {figure.What}");
        }
        catch (Exception failure)
        {
            // The rows after it are still worth their minutes.
            Console.WriteLine(failure);
            return [$"failed: {row.Name}: {failure.Message.Split('\n')[0]}"];
        }
    }

    private static string Usage(IEnumerable<Row> rows) => $"""
        Usage: ./run-benchmarks [{Long}] [ROW...]   these rows, or all; {Long} watches memory for 20 minutes
               ./run-benchmarks markov            the Markov solver beside SciPy's
               ./run-benchmarks micro [FLAG...]   BenchmarkDotNet; try --list flat

        Rows:
        {string.Join('\n', rows.Select(row => $"  {row.Name,-12}{row.Title}"))}
        """;
}
