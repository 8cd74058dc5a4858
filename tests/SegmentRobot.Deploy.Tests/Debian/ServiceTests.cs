namespace SegmentRobot.Deploy.Tests.Debian;

[Collection(nameof(BuiltPackages))]
public sealed class ServiceTests(BuiltPackages packages)
{
    private readonly ScratchSystem _system = packages.Installed;

    [Theory]
    [InlineData("segbot-controller.service")]
    [InlineData("segbot-supervisor.service")]
    public async Task Systemd_finds_nothing_wrong_with_the_unit_and_little_exposed(string unit)
    {
        _system.Write("lib/systemd/system/sysinit.target", "[Unit]\nDefaultDependencies=no\n");

        var verified = await Shell.RunAsync("systemd-analyze", "verify", $"--root={_system.Root}", "--man=no", unit);
        var exposure = await Shell.RunAsync(
            "systemd-analyze", "security", "--offline=yes", $"--root={_system.Root}", "--threshold=20", unit);

        // A mistyped setting is only a warning.
        Assert.Equal("", verified.Succeeded() + verified.Errors);
        exposure.Succeeded();
    }

    [Theory]
    [InlineData("segbot-controller", "segbot-controller")]
    [InlineData("segbot-supervisor", "segbot")]
    public void The_service_is_enabled_under_a_user_of_its_own(string package, string user)
    {
        var link = new FileInfo(_system.PathOf($"etc/systemd/system/multi-user.target.wants/{package}.service"));

        Assert.Contains($"\nUser={user}\n", _system.Read(link.LinkTarget!.TrimStart('/')));
        Assert.Matches($"(?m)^{user}:x:[1-9].*nologin$", _system.Read("etc/passwd"));
    }

    [Fact]
    public async Task Only_the_supervisors_user_can_enter_its_folder()
    {
        var user = _system.Read("etc/passwd").Split('\n').Select(line => line.Split(':'))
            .Single(fields => fields[0] == "segbot");

        Assert.Equal($"700 {user[2]}:{user[3]}", await _system.AccessAsync("var/lib/segbot"));
    }

    [Fact]
    public async Task Shellcheck_finds_nothing_wrong_with_the_scripts()
    {
        var installed = Directory.GetFiles(_system.PathOf("var/lib/dpkg/info"), "*.p*");
        string[] scripts = ["build-packages", "check-release", "segbot-send-bundle", "controller/segbot-pi"];

        Assert.Equal(6, installed.Length);
        await Shell.OutputAsync(
            "shellcheck",
            ["--severity=warning", .. installed, .. scripts.Select(name => Repository.PathOf($"deploy/{name}"))]);
    }
}
