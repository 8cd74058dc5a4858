namespace SegmentRobot.Benchmarks.Rows;

/// <summary>
/// One thing that <c>./run-benchmarks</c> measures. Every class that derives from this one is found and run, so a new
/// row needs no entry in any list. A row throws if what it measures does not work.
/// </summary>
/// <param name="name">What the command line calls it.</param>
/// <param name="title">What is measured, and under which conditions.</param>
internal abstract class Row(string name, string title)
{
    public string Name => name;

    public string Title => title;

    public static IReadOnlyList<Row> All() =>
    [
        .. from type in typeof(Row).Assembly.GetTypes()
           where type.IsSubclassOf(typeof(Row)) && !type.IsAbstract
           let row = (Row)Activator.CreateInstance(type)!
           orderby row.Name
           select row,
    ];

    public abstract Task<IReadOnlyList<Figure>> MeasureAsync(Effort effort);
}

internal enum Effort
{
    /// <summary>Each row takes a minute or two.</summary>
    Usual,

    /// <summary>With <c>--long</c>: memory is watched for twenty minutes.</summary>
    Long,
}
