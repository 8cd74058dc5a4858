using SegmentRobot.Controller.Hosting.Configuration;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Tests.Init;

/// <summary>A folder for a site, and ways to run <c>segbot init</c> on it and look at what it wrote.</summary>
public abstract class InitBench : IDisposable
{
    private protected ScratchFolder Scratch { get; } = new();

    private protected string Folder => Scratch.PathOf("the site");

    private protected Site Site => Site.Load(Folder);

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected string PathOf(string name) => Path.Combine(Folder, name);

    private protected Task<InProcess> TryAsync(params string[] flags) => InProcess.RunAsync(["init", Folder, .. flags]);

    private protected async Task<InProcess> InitAsync(params string[] flags)
    {
        var run = await TryAsync(flags);
        Assert.True(run.Exit == 0, run.Errors);
        return run;
    }

    private protected Task<InProcess> StartAsync() => InitAsync("--host", "base.invalid");

    private protected ControllerSettings Bundle(string segment, string robot = "cable-layer-3") =>
        ControllerFile.Read(PathOf($"bundles/{robot}/{segment}/controller.yaml"), new Overrides(), isPi: false);

    private protected void Edit(string name, string from, string to)
    {
        var text = File.ReadAllText(PathOf(name));
        Assert.Contains(from, text, StringComparison.Ordinal);
        File.WriteAllText(PathOf(name), text.Replace(from, to, StringComparison.Ordinal));
    }

    private protected SortedDictionary<string, string> Files() => new(
        (Directory.Exists(Folder) ? Directory.GetFiles(Folder, "*", SearchOption.AllDirectories) : [])
            .ToDictionary(path => Path.GetRelativePath(Folder, path), File.ReadAllText),
        StringComparer.Ordinal);

    /// <summary>Each file that was there is as it was, or has its old self under previous/.</summary>
    private protected void NothingIsLost(SortedDictionary<string, string> before)
    {
        var now = Files();
        Assert.All(before, old => Assert.Contains(
            now, file => file.Value == old.Value && file.Key.EndsWith(old.Key, StringComparison.Ordinal)));
    }
}
