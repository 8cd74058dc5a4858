using System.Net;
using System.Net.Sockets;

namespace SegmentRobot.Deploy.Tests.Pi;

/// <summary>The laptop's and the Pi's scripts, with a real site and doctor. Here ssh and sudo only pass on.</summary>
public sealed class BundleTests : IDisposable
{
    private readonly ScratchSystem _pi = new();

    /// <summary>Bound and never listening, so the doctor finds no broker and meets nobody else's.</summary>
    private readonly Socket _broker = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

    public BundleTests()
    {
        _broker.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        _pi.Write("etc/group", "segbot-controller:x:777:\n");
        Directory.CreateDirectory(_pi.PathOf("etc/segbot"));
        Directory.CreateDirectory(_pi.Beside("tmp"));
        Directory.CreateDirectory(_pi.Beside("tools"));
    }

    public void Dispose()
    {
        _broker.Dispose();
        _pi.Dispose();
    }

    [Fact]
    public async Task A_bundle_is_installed_by_one_command_and_only_a_usable_one_replaces_it()
    {
        await AddToolsAsync();
        await Shell.OutputAsync(
            "dotnet", Built("segbot"), "init", _pi.Beside("the site"), "--robot=cable-layer-3", "--host=127.0.0.1",
            $"--mqtt-port={((IPEndPoint)_broker.LocalEndPoint!).Port}");
        var key = await File.ReadAllTextAsync($"{Bundle("head")}/segment.key");

        Assert.Contains("is installed", (await SendAsync(Bundle("head"))).Succeeded());

        Assert.Equal(key, _pi.Read("etc/segbot/segment.key"));
        Assert.Equal("640 0:777", await _pi.AccessAsync("etc/segbot/segment.key"));

        File.Move($"{Bundle("mid")}/segment.key", $"{Bundle("tail")}/segment.key", overwrite: true);
        (await SendAsync(Bundle("mid"))).Complained(2, "has no segment.key");
        var mismatched = await SendAsync(Bundle("tail"));

        Assert.Equal(2, mismatched.ExitCode);
        Assert.Contains("nothing has changed", mismatched.Errors);
        Assert.Equal(key, _pi.Read("etc/segbot/segment.key"));
        Assert.Empty(Directory.GetFileSystemEntries(_pi.Beside("tmp")));
    }

    [Fact]
    public async Task A_folder_that_is_no_bundle_is_never_sent()
    {
        await AddToolsAsync();

        (await SendAsync(_pi.Root)).Complained(2, "has no controller.yaml", "bundles/ROBOT/SEGMENT");
    }

    private static string Built(string program) => Path.Combine(AppContext.BaseDirectory, $"{program}.dll");

    private string Bundle(string segment) => _pi.Beside($"the site/bundles/cable-layer-3/{segment}");

    private Task<Outcome> SendAsync(string bundle) => _pi.AsRootAsync(
        "env", $"TMPDIR={_pi.Beside("tmp")}", Repository.PathOf("deploy/segbot-send-bundle"), bundle, "crew@pi");

    private async Task AddToolsAsync()
    {
        (string Name, string Line)[] tools =
        [
            ("ssh", "while [ $# -gt 1 ]; do shift; done; exec sh -c \"$1\""),
            ("sudo", "exec \"$@\""),
            ("segbot-pi", $"exec '{Repository.PathOf("deploy/controller/segbot-pi")}' \"$@\""),
            ("segbot-controller", $"exec dotnet '{Built("segbot-controller")}' \"$@\" --port '{_pi.Beside("none")}'"),
        ];
        foreach (var (name, line) in tools)
        {
            await File.WriteAllTextAsync(_pi.Beside($"tools/{name}"), $"#!/bin/sh\n{line}\n");
        }

        await Shell.OutputAsync("chmod", "-R", "+x", _pi.Beside("tools"));
    }
}
