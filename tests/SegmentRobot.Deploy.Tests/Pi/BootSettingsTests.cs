using static SegmentRobot.Deploy.Tests.ScratchSystem;

namespace SegmentRobot.Deploy.Tests.Pi;

public sealed class BootSettingsTests : IDisposable
{
    private readonly ScratchSystem _pi = new();

    public BootSettingsTests() =>
        _pi.Write("etc/segbot/boot.txt", File.ReadAllText(Repository.PathOf("deploy/controller/boot.txt")));

    public void Dispose() => _pi.Dispose();

    [Fact]
    public async Task Setting_them_twice_is_as_once_and_taking_them_out_restores_both_files()
    {
        Assert.Contains("Reboot", (await BootAsync("on")).Succeeded());
        var once = _pi.Read(Config);

        Assert.DoesNotContain("Reboot", (await BootAsync("on")).Succeeded());

        Assert.Equal(once, _pi.Read(Config));
        Assert.Matches(@"(?s)^dtparam=audio=on.*\[cm4\].*\[all\]\ndtparam=i2c_arm=on.*\[all\]\n#[^\n]*\n$", once);
        Assert.Equal("console=tty1 root=PARTUUID=1-02 rootwait\n", _pi.Read(CommandLine));
        Assert.Contains("Reboot", (await BootAsync("off")).Succeeded());
        Assert.DoesNotContain("Reboot", (await BootAsync("off")).Succeeded());
        Assert.Equal((StockConfig, StockCommandLine), (_pi.Read(Config), _pi.Read(CommandLine)));
    }

    [Fact]
    public async Task Edits_made_meanwhile_on_Windows_are_kept()
    {
        (await BootAsync("on")).Succeeded();
        _pi.Write(Config, (_pi.Read(Config) + "gpu_mem=16").ReplaceLineEndings("\r\n"));
        _pi.Write(CommandLine, $"overlayroot=tmpfs {_pi.Read(CommandLine).TrimEnd()}\r\n");

        (await BootAsync("on")).Succeeded();
        (await BootAsync("off")).Succeeded();

        Assert.Equal(StockConfig.ReplaceLineEndings("\r\n") + "gpu_mem=16\n", _pi.Read(Config));
        Assert.Equal(StockCommandLine.Replace("console=tty1", "overlayroot=tmpfs console=tty1"), _pi.Read(CommandLine));
    }

    [Fact]
    public async Task A_block_that_has_lost_its_end_is_refused_and_nothing_after_it_is_cut()
    {
        (await BootAsync("on")).Succeeded();
        var damaged = _pi.Read(Config).Replace("# segbot-controller ends.", "gpu_mem=16");
        _pi.Write(Config, damaged);

        (await BootAsync("off")).Complained(2, "config.txt", "by hand");

        Assert.Equal(damaged, _pi.Read(Config));
    }

    [Fact]
    public async Task A_computer_that_is_no_Pi_is_refused()
    {
        File.Delete(_pi.PathOf(Config));

        (await BootAsync("on")).Complained(2, "Raspberry Pi OS");
    }

    private Task<Outcome> BootAsync(string state) =>
        _pi.AsRootAsync(Repository.PathOf("deploy/controller/segbot-pi"), "boot", state);
}
