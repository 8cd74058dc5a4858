using System.Diagnostics;
using SegmentRobot.Cli.Tests.Exporting;

namespace SegmentRobot.Cli.Tests.Backup;

public sealed class BackupCommandTests : IDisposable
{
    private readonly KeptData _data = new();

    private string Backup => _data.PathOf("backup.db");

    public void Dispose() => _data.Dispose();

    [Theory]
    [InlineData("--server")]
    [InlineData("--data")]
    public async Task A_running_journal_is_backed_up_and_restored_and_the_one_that_it_replaces_is_kept(string flag)
    {
        await using (var server = await _data.SuperviseAsync())
        {
            var address = $"{server.Listeners.Grpc}";
            await InProcess.RunAsync("alarms", "note", "procedure-f", "before", "--server", address);
            var backup = await InProcess.RunAsync("backup", Backup, flag, flag == "--data" ? _data.Folder : address);
            Assert.Contains("Wrote and checked", backup.Output);
            await InProcess.RunAsync("alarms", "note", "procedure-f", "afterwards", "--server", address);

            var refused = await RestoreAsync();
            Assert.Equal(1, refused.Exit);
            Assert.Contains("is using", refused.Errors);
        }

        var (bytes, replaced) = (File.ReadAllBytes(Backup), await EventsAsync(_data.Folder));

        var kept = (await RestoreAsync("--json")).Json.GetProperty("kept").GetString()!;

        var restored = await EventsAsync(_data.Folder);
        Assert.StartsWith(await EventsAsync(Backup), restored);
        Assert.Matches("(?s): before.*has restored the journal", restored);
        Assert.DoesNotContain("afterwards", restored);
        Assert.Contains("afterwards", replaced);
        Assert.Equal(replaced, await EventsAsync(kept));
        Assert.Equal(bytes, File.ReadAllBytes(Backup));
        await using var again = await _data.SuperviseAsync();
        var incidents = await InProcess.RunAsync("incidents", "--server", $"{again.Listeners.Grpc}");
        Assert.Contains("mid.bridge0", incidents.Output);
    }

    [Fact]
    public async Task What_a_crash_left_in_the_log_is_kept_with_the_old_journal_and_not_played_into_the_new()
    {
        await InProcess.RunAsync("backup", Backup, "--data", _data.Folder);
        _data.Sql("UPDATE events SET event = replace(event, 'Olena', 'Marta')", crashes: true);

        var kept = (await RestoreAsync("--json")).Json.GetProperty("kept").GetString()!;

        Assert.Contains("Marta", await EventsAsync(kept));
        Assert.DoesNotContain("Marta", await EventsAsync(_data.Folder));
    }

    [Fact]
    public async Task A_ruined_journal_is_replaced_by_a_backup_of_an_older_schema_and_is_kept_all_the_same()
    {
        File.Copy(Repository.PathOf("tests/SegmentRobot.Supervisor.Tests/Journal/schema-1.db"), Backup);
        File.WriteAllText(_data.Journal, "ruined");

        var first = (await RestoreAsync("--json")).Json.GetProperty("kept").GetString()!;
        var second = (await RestoreAsync("--json")).Json.GetProperty("kept").GetString()!;

        Assert.Equal("ruined", File.ReadAllText(Path.Combine(first, "journal.db")));
        Assert.Contains("has restored the journal", await EventsAsync(second));
    }

    [Fact]
    public async Task Folders_that_a_restore_makes_belong_to_the_owner_of_the_one_above_even_under_sudo()
    {
        await InProcess.RunAsync("backup", Backup, "--data", _data.Folder);
        var home = Directory.CreateDirectory(_data.PathOf("home")).FullName;
        var owner = Environment.IsPrivilegedProcess ? "nobody" : Environment.UserName;
        await OutputOfAsync("chown", owner, home);

        var run = await InProcess.RunAsync("restore", Backup, "--data", Path.Combine(home, "segbot", "data"));

        Assert.Equal(0, run.Exit);
        Assert.Equal("", await OutputOfAsync("find", home, "-not", "-user", owner));

        static async Task<string> OutputOfAsync(string program, params string[] arguments)
        {
            var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
            using var process = Process.Start(start)!;
            var output = await process.StandardOutput.ReadToEndAsync();
            await process.WaitForExitAsync();
            Assert.Equal(0, process.ExitCode);
            return output;
        }
    }

    [Theory]
    [InlineData("missing", "There is no journal")]
    [InlineData("empty", "is not a SegmentRobot journal")]
    [InlineData("text", "cannot be read as a journal")]
    [InlineData("foreign", "is not a SegmentRobot journal")]
    [InlineData("newer", "Install a newer SegmentRobot")]
    [InlineData("cut short", "cannot be read as a journal")]
    [InlineData("a page of zeros", "backup")]
    [InlineData("a garbled event", "cannot be read as a journal")]
    public async Task A_bad_backup_is_refused_and_no_file_changes(string flaw, string cause)
    {
        const int Page = 4096;
        var bytes = File.ReadAllBytes(_data.Journal);
        byte[]? content = flaw switch
        {
            "missing" => null,
            "empty" => [],
            "text" => [.. Enumerable.Repeat((byte)'x', Page)],
            "foreign" => [.. bytes[..68], 1, .. bytes[69..]],
            "newer" => [.. bytes[..63], 99, .. bytes[64..]],
            "cut short" => bytes[..^Page],
            "a page of zeros" => [.. bytes[..(2 * Page)], .. new byte[Page], .. bytes[(3 * Page)..]],
            _ => [.. bytes.Select((each, at) => at == bytes.AsSpan().LastIndexOf("\"text\":"u8) ? (byte)'!' : each)],
        };
        if (content is not null)
        {
            File.WriteAllBytes(Backup, content);
        }

        var before = _data.Fingerprint;

        var run = await RestoreAsync();

        Assert.Equal(2, run.Exit);
        Assert.Contains(cause, run.Errors);
        Assert.Equal(before, _data.Fingerprint);
    }

    [Fact]
    public async Task A_backup_replaces_no_file_and_a_damaged_journal_gives_none()
    {
        var onItself = await InProcess.RunAsync("backup", _data.Journal, "--data", _data.Folder);
        Assert.Contains("never replaces a file", onItself.Errors);

        _data.Sql("UPDATE events SET event = '{' WHERE sequence = 7");
        var before = _data.Fingerprint;

        var run = await InProcess.RunAsync("backup", Backup, "--data", _data.Folder);

        Assert.Equal(2, run.Exit);
        Assert.Contains("no backup is written", run.Errors);
        Assert.Equal(before, _data.Fingerprint);
    }

    private static async Task<string> EventsAsync(string place) =>
        (await InProcess.RunAsync("export", "events", "--data", place)).Output;

    private Task<InProcess> RestoreAsync(params string[] flags) =>
        InProcess.RunAsync(["restore", Backup, "--data", _data.Folder, .. flags]);
}
