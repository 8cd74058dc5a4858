namespace SegmentRobot.Deploy.Tests;

/// <summary>
/// A folder that stands for a Pi's card. Whatever changes it runs under fakeroot, so that owners can be set by any
/// user, and are remembered from one command to the next.
/// </summary>
internal sealed class ScratchSystem : IDisposable
{
    public const string Config = "boot/firmware/config.txt";
    public const string CommandLine = "boot/firmware/cmdline.txt";
    public const string StockConfig = "dtparam=audio=on\n\n[cm4]\notg_mode=1\n";
    public const string StockCommandLine = "console=serial0,115200 console=tty1 root=PARTUUID=1-02 rootwait\n";

    private readonly ScratchFolder _scratch = new();

    public ScratchSystem()
    {
        Write(Config, StockConfig);
        Write(CommandLine, StockCommandLine);
        Write("var/lib/dpkg/status", "");
        File.WriteAllText(Beside("owners"), "");
    }

    public string Root => Beside("root");

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>A place outside the system.</summary>
    public string Beside(string name) => _scratch.PathOf(name);

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
    }

    /// <summary>Programs in the folder "tools" beside the system come first on the PATH.</summary>
    public Task<Outcome> AsRootAsync(params string[] command) => Shell.RunAsync(
        "env",
        [
            $"DPKG_ROOT={Root}",
            $"PATH={Beside("tools")}:{Environment.GetEnvironmentVariable("PATH")}:/usr/sbin:/sbin",
            "fakeroot", "-i", Beside("owners"), "-s", Beside("owners"), "--", .. command,
        ]);

    /// <summary>The folder has no shell and no libc, so the scripts run outside it, and mind DPKG_ROOT.</summary>
    public async Task<string> DpkgAsync(params string[] arguments) => (await AsRootAsync(
    [
        "dpkg", $"--root={Root}", $"--log={Beside("dpkg.log")}",
        "--force-script-chrootless,depends,architecture,unsafe-io", .. arguments,
    ])).Succeeded();

    /// <returns>The mode, then the numbers of the user and the group.</returns>
    public async Task<string> AccessAsync(string name) =>
        (await AsRootAsync("stat", "--format=%a %u:%g", PathOf(name))).Succeeded();

    public void Dispose() => _scratch.Dispose();
}
