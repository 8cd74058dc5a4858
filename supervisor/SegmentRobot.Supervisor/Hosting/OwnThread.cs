namespace SegmentRobot.Supervisor.Hosting;

internal static class OwnThread
{
    /// <param name="name">What <c>top -H</c> and profilers show, in at most 15 characters.</param>
    public static Task Run(string name, Action work) => Task.Factory.StartNew(
        () =>
        {
            Thread.CurrentThread.Name = name;
            work();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);
}
