using SegmentRobot.Cli.Tests.Exporting;

namespace SegmentRobot.Cli.Tests.Backup;

public sealed class NewerJournalTests
{
    private const string Ports = "--http-port 0 --grpc-port 0 --mqtt-port 0";

    /// <summary>Every command that opens a journal. A ~ is the scratch folder, and a ^ the checkout.</summary>
    private static readonly string[] Commands =
    [
        $"supervise cable-layer-3 --data ~data {Ports}",
        $"demo --idle --data ~data {Ports}",
        "flash ^controller/SegmentRobot.Avr/Images/application.hex --port /dev/ptmx --data ~data",
        "analyze growth ~data",
        "export incidents --data ~data",
        "export events --data ~data",
        "export jobs --data ~data",
        "export telemetry --data ~data",
        "export report --data ~data",
        "backup ~backup.db --data ~data",
        "restore ~data/journal.db --data ~other",
        "restore ^tests/SegmentRobot.Supervisor.Tests/Journal/schema-2.db --data ~data",
    ];

    public static IEnumerable<object[]> Cases =>
        Commands.SelectMany(command => new object[][] { [command, false], [command, true] });

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_journal_from_a_newer_program_is_refused_and_stays_the_same_to_the_byte(
        string command, bool hasCrashed)
    {
        using var data = new KeptData();
        data.Sql("ALTER TABLE events ADD COLUMN novelty; PRAGMA user_version = 99", hasCrashed);
        var before = data.Fingerprint;

        var run = await InProcess.RunAsync(
        [
            .. command.Split(' ').Select(word => word[0] switch
            {
                '~' => data.PathOf(word[1..]),
                '^' => Repository.PathOf(word[1..]),
                _ => word,
            }),
        ]).WaitAsync(Wait.Patience);

        Assert.Contains("Install a newer SegmentRobot", run.Errors);
        Assert.Equal(2, run.Exit);
        Assert.Equal(before, data.Fingerprint);
    }
}
