namespace SegmentRobot.Deploy.Tests.Pi;

public sealed class StandbyTests : IDisposable
{
    private readonly ScratchSystem _pi = new();

    public void Dispose() => _pi.Dispose();

    [Fact]
    public async Task Adapters_that_are_plugged_in_one_by_one_each_get_their_segments_name()
    {
        (await NameAsync("head")).Complained(2, "not plugged in");
        PlugIn("A1", "ttyUSB0");
        (await NameAsync("head")).Succeeded();
        (await NameAsync("tail")).Complained(2, "named already");
        PlugIn("A2", "ttyUSB1");
        (await NameAsync("tail")).Succeeded();
        (await NameAsync("head")).Succeeded();

        Assert.Equal(
            "SUBSYSTEM==\"tty\", SYMLINK==\"serial/by-id/usb-FTDI_A1\", SYMLINK+=\"segbot/standby-head\"\n",
            Rule("head"));
        Assert.Contains("usb-FTDI_A2", Rule("tail"));
    }

    [Fact]
    public async Task Of_two_new_adapters_none_is_guessed()
    {
        PlugIn("A1", "ttyUSB0");
        PlugIn("A2", "ttyUSB1");

        (await NameAsync("head")).Complained(2, "usb-FTDI_A1 usb-FTDI_A2");
        (await NameAsync("head", "/dev/ttyUSB1")).Succeeded();

        Assert.Contains("usb-FTDI_A2", Rule("head"));
    }

    [Fact]
    public async Task A_word_that_cannot_be_a_segments_name_is_refused() =>
        (await NameAsync("the head")).Complained(2, "not a segment's name");

    private void PlugIn(string serial, string device)
    {
        _pi.Write($"dev/{device}", "");
        Directory.CreateDirectory(_pi.PathOf("dev/serial/by-id"));
        File.CreateSymbolicLink(_pi.PathOf($"dev/serial/by-id/usb-FTDI_{serial}"), $"../../{device}");
    }

    private string Rule(string segment) => _pi.Read($"etc/udev/rules.d/71-segbot-standby-{segment}.rules");

    private Task<Outcome> NameAsync(params string[] arguments) =>
        _pi.AsRootAsync([Repository.PathOf("deploy/controller/segbot-pi"), "standby", .. arguments]);
}
