namespace SegmentRobot.Deploy.Tests.Debian;

[Collection(nameof(BuiltPackages))]
public sealed class UpgradeTests(BuiltPackages packages) : IDisposable
{
    private const string Wants = "etc/systemd/system/multi-user.target.wants";

    private readonly ScratchSystem _system = new();

    public void Dispose() => _system.Dispose();

    [Fact]
    public async Task The_controller_keeps_its_bundle_and_settings_until_it_is_purged()
    {
        string[] own = ["etc/segbot/controller.yaml", "etc/segbot/segment.key"];
        await _system.DpkgAsync("--install", packages.Controller);
        Assert.Contains("dtparam=i2c_arm=on", _system.Read(ScratchSystem.Config));
        Array.ForEach(own, name => _system.Write(name, name));
        _system.Write("etc/segbot/boot.txt", "dtoverlay=uart3\n");

        await UpgradeAsync(packages.Controller, "segbot-controller");

        Assert.Equal(own, own.Select(_system.Read));
        Assert.Contains("\ndtoverlay=uart3\n", _system.Read(ScratchSystem.Config));
        Assert.Single(Directory.GetFileSystemEntries(_system.PathOf(Wants)));

        await _system.DpkgAsync("--remove", "segbot-controller");

        Assert.Equal(own, own.Select(_system.Read));
        Assert.Equal(ScratchSystem.StockConfig, _system.Read(ScratchSystem.Config));
        Assert.Equal(ScratchSystem.StockCommandLine, _system.Read(ScratchSystem.CommandLine));

        await _system.DpkgAsync("--purge", "segbot-controller");

        Assert.False(Directory.Exists(_system.PathOf("etc/segbot")));
    }

    [Fact]
    public async Task The_supervisor_keeps_its_options_and_stays_disabled_and_even_a_purge_keeps_its_data()
    {
        string[] data = ["var/lib/segbot/site/authority/ca.key", "var/lib/segbot/data/journal.db"];
        string[] own = [.. data, "etc/default/segbot-supervisor"];
        await _system.DpkgAsync("--install", packages.Supervisor);
        Array.ForEach(own, name => _system.Write(name, name));
        File.Delete(_system.PathOf($"{Wants}/segbot-supervisor.service"));
        var users = _system.Read("etc/passwd");

        await UpgradeAsync(packages.Supervisor, "segbot-supervisor");

        Assert.Equal(own, own.Select(_system.Read));
        Assert.Equal(users, _system.Read("etc/passwd"));
        Assert.Empty(Directory.GetFileSystemEntries(_system.PathOf(Wants)));

        Assert.Contains("/var/lib/segbot is kept", await _system.DpkgAsync("--purge", "segbot-supervisor"));

        Assert.Equal(data, data.Select(_system.Read));
        Assert.False(Directory.Exists(_system.PathOf("usr/lib/segbot-supervisor")));
    }

    /// <summary>The next version is the same package with a higher number.</summary>
    private async Task UpgradeAsync(string file, string package)
    {
        var (tree, next) = (_system.Beside("next"), _system.Beside("next.deb"));
        await Shell.OutputAsync("dpkg-deb", "--raw-extract", file, tree);
        await Shell.OutputAsync("sed", "-i", "s/^Version: .*/Version: 999.0.0/", $"{tree}/DEBIAN/control");
        await Shell.OutputAsync("dpkg-deb", "--root-owner-group", "-Znone", "--build", tree, next);

        await _system.DpkgAsync("--install", next);

        Assert.Matches("(?s)install ok installed.*Version: 999.0.0", await _system.DpkgAsync("--status", package));
    }
}
