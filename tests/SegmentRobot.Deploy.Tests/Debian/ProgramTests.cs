using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace SegmentRobot.Deploy.Tests.Debian;

[Collection(nameof(BuiltPackages))]
public sealed class ProgramTests(BuiltPackages packages)
{
    private static readonly string[] Qemu = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"];

    private readonly ScratchSystem _system = packages.Installed;

    [Fact]
    public async Task The_arm64_controller_starts_under_qemu_and_feeds_the_watchdog_until_it_is_stopped()
    {
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(_system.Beside("notify")));
        using var broker = new TcpListener(IPAddress.Loopback, 0);
        broker.Start();
        using var patience = new CancellationTokenSource(Wait.Patience);

        using var controller = new Child(
            "env",
            [
                $"NOTIFY_SOCKET={_system.Beside("notify")}", "WATCHDOG_USEC=3000000", "DOTNET_EnableDiagnostics=0",
                .. Qemu, _system.PathOf("usr/bin/segbot-controller"), "--robot=cable-layer-3", "--segment=head",
                $"--broker=mqtt://{broker.LocalEndpoint}", $"--port={_system.Beside("no-port")}",
                "--gpio-chip=none", "--i2c-bus=none",
            ]);

        var message = new byte[64];
        foreach (var expected in (string[])["READY=1", "WATCHDOG=1"])
        {
            var length = await systemd.ReceiveAsync(message, patience.Token);
            Assert.Equal(expected, Encoding.ASCII.GetString(message, 0, length));
        }

        using var connection = await broker.AcceptSocketAsync(patience.Token);
        await controller.SignalAsync("TERM");
        (await controller.EndAsync()).Succeeded();
    }

    [Fact]
    public async Task The_arm64_supervisor_starts_under_qemu()
    {
        using var scratch = new ScratchFolder();
        await Shell.OutputAsync("dpkg-deb", "--extract", packages.Find("supervisor", "arm64"), scratch.Root);

        var help = await Shell.OutputAsync("env", [.. Qemu, scratch.PathOf("usr/bin/segbot"), "status", "--help"]);

        Assert.Contains("--components", help);
    }

    [Fact]
    public async Task The_amd64_supervisor_serves_the_dashboard_with_its_own_runtime()
    {
        using var demo = new Child(_system.PathOf("usr/bin/segbot"), ["demo", "--idle", .. Shell.AnyPorts]);

        await ServedDashboard.CheckAsync(demo);

        var loaded = (await File.ReadAllLinesAsync($"/proc/{demo.Id}/maps"))
            .Where(line => line.EndsWith(".dll", StringComparison.Ordinal)).ToList();
        Assert.NotEmpty(loaded);
        Assert.All(loaded, line => Assert.Contains(_system.Root, line));
        await demo.SignalAsync("TERM");
        (await demo.EndAsync()).Succeeded();
    }

    [Theory]
    [InlineData("application")]
    [InlineData("bootloader")]
    public async Task The_firmware_images_are_sound(string image)
    {
        var file = _system.PathOf($"usr/share/segbot-controller/firmware/{image}.hex");

        Assert.Contains(image, await Shell.OutputAsync(_system.PathOf("usr/bin/segbot"), "hex", "check", file));
    }

    [Theory]
    [InlineData("segbot-controller")]
    [InlineData("segbot-supervisor")]
    public async Task Depends_covers_what_the_native_code_links_to(string package)
    {
        var folder = _system.PathOf($"usr/lib/{package}");
        var depends = await _system.DpkgAsync("--status", package);
        var needs = await Shell.OutputAsync("readelf", ["-dV", .. Directory.GetFiles(folder, "*.so")]);

        Assert.Contains(", libgcc-s1, libstdc++6,", depends);
        Assert.All(
            Captured(@"Shared library: \[(.*)\]", needs),
            library => Assert.Matches(@"^(ld-linux.*|lib(c|dl|m|pthread|rt|gcc_s|stdc\+\+))\.so", library));
        var promised = Version.Parse(Captured(@"libc6 \(>= ([\d.]+)\)", depends).Single());
        Assert.InRange(Captured(@"GLIBC_([\d.]+)", needs).Max(Version.Parse)!, new Version(2, 17), promised);
        Assert.Contains("Microsoft.NETCore.App.Runtime", _system.Read($"usr/share/doc/{package}/copyright"));

        static IEnumerable<string> Captured(string pattern, string text) =>
            Regex.Matches(text, pattern).Select(match => match.Groups[1].Value);
    }
}
