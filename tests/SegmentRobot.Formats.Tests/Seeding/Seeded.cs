using System.Globalization;
using SegmentRobot.Contracts;

namespace SegmentRobot.Formats.Tests.Seeding;

/// <summary>
/// Checks a property on the same inputs every time. CsCheck's own seed fixes only the first input, so it is called
/// just to shrink one that has failed. With SEGBOT_DEPTH=N, each property gets N times as many inputs.
/// </summary>
internal static class Seeded
{
    private const int ShrinkingRuns = 2000;

    private static readonly int Depth =
        int.Parse(Environment.GetEnvironmentVariable("SEGBOT_DEPTH") ?? "1", CultureInfo.InvariantCulture);

    public static void Always<T>(this Gen<T> inputs, int runs, Action<T> assert)
    {
        var (dice, run, latest) = (new PCG(stream: 1, seed: 1), 0, default(T));
        var checking = Task.Factory.StartNew(
            () =>
            {
                for (; run < runs * Depth; run++)
                {
                    var seed = dice.ToString();
                    latest = inputs.Generate(dice, null, out _);
                    if (Record.Exception(() => assert(latest)) is { } failure)
                    {
                        inputs.Sample(assert, seed: seed, iter: ShrinkingRuns, threads: 1);
                        Assert.Fail($"It failed only once, on {Check.Print(latest)}: {failure}");
                    }
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

        for (var before = 0; Task.WaitAny([checking], Wait.Patience) < 0; before = run)
        {
            Assert.True(run > before, $"It hangs on {Check.Print(latest)}");
        }

        checking.GetAwaiter().GetResult();
    }

    /// <summary>Each is read, or is refused in whole sentences. Both must be common, or little is tested.</summary>
    /// <param name="read">It may assert more about what it has read.</param>
    public static void AreReadOrRefused<T>(this Gen<T> inputs, int runs, Action<T> read)
    {
        var refused = 0;
        inputs.Always(runs, input =>
        {
            try
            {
                read(input);
            }
            catch (InputException refusal)
            {
                refused++;
                Assert.All(refusal.Message.Split('\n'), line => Assert.Matches(@"^\P{Cc}+\. [A-Z]\P{Cc}+\.$", line));
            }
        });
        Assert.InRange((double)refused / (runs * Depth), 0.02, 0.98);
    }
}
