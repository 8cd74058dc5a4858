using System.Diagnostics;

namespace SegmentRobot.Tests;

/// <summary>Waits for something that happens in real time.</summary>
internal static class Wait
{
    /// <summary>
    /// Only there so that what never happens fails its test. A test at a low priority may get little of the processor.
    /// </summary>
    public static readonly TimeSpan Patience =
        TimeSpan.FromMinutes(Process.GetCurrentProcess().PriorityClass == ProcessPriorityClass.Normal ? 2 : 8);

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(20);

    /// <param name="what">What was waited for, and whatever helps to explain why it did not come.</param>
    public static Task UntilAsync(Func<bool> isSo, Func<string> what) =>
        UntilAsync(() => Task.FromResult(isSo()), what);

    public static async Task UntilAsync(Func<Task<bool>> isSo, Func<string> what)
    {
        for (var clock = Stopwatch.StartNew(); !await isSo(); await Task.Delay(Period))
        {
            if (clock.Elapsed > Patience)
            {
                Assert.Fail($"Gave up waiting for {what()}");
            }
        }
    }
}
