using System.Text.Json;
using System.Xml.Linq;
using Microsoft.VisualBasic.FileIO;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Tests.Exporting;

public sealed class ExportCommandTests : IDisposable
{
    private readonly KeptData _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task Incidents_and_jobs_come_as_CSV_and_as_JSON_Lines_from_a_folder_that_stays_as_it_was()
    {
        var before = _data.Fingerprint;

        var incidents = Csv((await ExportAsync("incidents")).Output);
        var lines = (await ExportAsync("incidents", "--json")).Output.TrimEnd().Split('\n');
        var jobs = Csv((await ExportAsync("jobs")).Output);

        Assert.Equal(
            ["mid.bridge0 B1 0.809", "head.motor-left B2 0.82", "tail.motor-tool C3 "],
            incidents.Select(row => $"{row["component"]} {row["class"]} {row["seconds_to_recover"]}"));
        Assert.Equal(incidents.Select(row => row["reason"]), lines.Select(l => Incident.Parser.ParseJson(l).Reason));
        Assert.Equal(
            ["lay Olena done 3", "lay Björn stopped 0.99", "retrieve Björn done 0.3"],
            jobs.Select(row => $"{row["kind"]} {row["holder"]} {row["outcome"]} {row["metres_done"]}"));
        Assert.Equal(before, _data.Fingerprint);
    }

    [Fact]
    public async Task A_running_supervisor_gives_what_its_folder_gives()
    {
        await using var server = await _data.SuperviseAsync(RobotFile.Load(Repository.RobotFile(2)));
        string[] past = ["--robot", "cable-layer-3", "--to", "2026-12-21T10:16:02Z", "--from", "2026-12-21T10:15:35Z"];
        foreach (var what in new[] { "incidents", "events", "jobs", "report" })
        {
            var asked = await InProcess.RunAsync(["export", what, .. past, "--server", $"{server.Listeners.Grpc}"]);
            Assert.Equal((0, (await ExportAsync([what, .. past])).Output), (asked.Exit, asked.Output));
            Assert.Contains("cable-layer-3", asked.Output);
        }

        List<Dictionary<string, string>> rows = [];
        await Wait.UntilAsync(
            async () => (rows = Csv((await AskAsync("telemetry", "--robot", "cable-layer-3")).Output)).Count > 0,
            () => "telemetry");
        Assert.Equal(("4", "3.99", ""), (rows[0]["level"], rows[0]["metres_laid"], rows[0]["mid.supply_volts"]));
        var coarse = await AskAsync("telemetry", "--every", "60", "--channels", "level,mid.roll_degrees", "--json");
        Assert.Equal(
            ["time", "robot", "level.min", "level.max"],
            JsonDocument.Parse(coarse.Output.Split('\n')[0]).RootElement.EnumerateObject().Select(key => key.Name));
        Assert.Contains("There are several robots", (await AskAsync("report")).Errors);
        var unknown = await AskAsync("events", "--robot", "none");
        Assert.Equal((2, ""), (unknown.Exit, unknown.Output));

        Task<InProcess> AskAsync(params string[] words) =>
            InProcess.RunAsync(["export", .. words, "--server", $"{server.Listeners.Grpc}"]);
    }

    [Theory]
    [InlineData("incidents", "2026-12-21T10:15:44Z", "2026-12-21 12:15:55+02:00", 1)]
    [InlineData("jobs", "2026-12-21T10:15:55Z", "2026-12-21T10:15:57Z", 2)]
    [InlineData("events", "2026-12-21T10:15:51Z", "2026-12-21T10:15:52Z", 4)]
    [InlineData("events", "2026-12-20", "2026-12-22", 25)]
    [InlineData("events", "2020-01-01", "2020-01-01", 0)]
    public async Task A_range_of_time_chooses_the_rows(string what, string from, string to, int rows)
    {
        var run = await ExportAsync(what, "--from", from, "--to", to, "-o", _data.PathOf("out.jsonl"), "--json");

        Assert.Equal(rows, run.Json.GetProperty("rows").GetInt32());
        Assert.Equal(rows, File.ReadLines(_data.PathOf("out.jsonl")).Count(line => line[0] == '{'));
    }

    [Theory]
    [InlineData("=HYPERLINK(\"x\",\"y\")", "'=HYPERLINK(\"x\",\"y\")")]
    [InlineData("\t+1", "'\t'+1")]
    [InlineData("@a, \"b\"\nc", "'@a, \"b\"\nc")]
    [InlineData("＝1", "'＝1")]
    [InlineData("a;=1+1", "a;'=1+1")]
    [InlineData(";=1+1", ";'=1+1")]
    [InlineData("a-b = c; d", "a-b = c; d")]
    public async Task What_a_person_wrote_stays_text_in_a_spreadsheet_and_is_unchanged_in_JSON(string text, string cell)
    {
        var json = JsonSerializer.Serialize(text).Replace("'", "''");
        _data.Sql($"UPDATE events SET event = json_set(event, '$.text', json('{json}')) WHERE sequence = 1");

        Assert.Equal(cell, Csv((await ExportAsync("events")).Output)[0]["text"]);
        var first = (await ExportAsync("events", "--format", "jsonl")).Output.Split('\n')[0];
        Assert.Equal(text, Event.Parser.ParseJson(first).Text);
    }

    [Fact]
    public async Task A_file_gets_a_byte_order_mark_only_if_it_needs_one_however_late_that_shows()
    {
        _data.Sql("UPDATE events SET event = json_set(event, '$.text', hex(randomblob(50000))) WHERE sequence = 1");
        var path = _data.PathOf("out.csv");

        await ExportAsync("events", "-o", path);
        Assert.Equal([0xEF, 0xBB, 0xBF], File.ReadAllBytes(path)[..3]);
        Assert.Equal((await ExportAsync("events")).Output, File.ReadAllText(path));

        await ExportAsync("incidents", "-o", path);
        Assert.Equal("time,"u8.ToArray(), File.ReadAllBytes(path)[..5]);
    }

    [Fact]
    public async Task The_report_tells_the_job_needs_no_other_file_and_shows_a_name_as_text()
    {
        const string Name = "<script src=x>&amp;</td>";
        _data.Sql($"UPDATE events SET event = replace(event, 'Olena', '{Name}')");

        var page = XDocument.Parse((await ExportAsync("report", "--job", "1")).Output);

        var figures = page.Descendants("dt").ToDictionary(dt => dt.Value, dt => dt.Parent!.Element("dd")!.Value);
        Assert.Equal(("3.00 m", "2"), (figures["Cable laid"], figures["Incidents"]));
        Assert.Equal("1, degraded", figures["Level at the end"]);
        Assert.Equal(("1.59 s", "100%"), (figures["Downtime"], figures["Recovered within 1 s"]));
        Assert.Equal([Name], page.Descendants("bdi").Select(name => name.Value).Distinct());
        Assert.Contains(page.Descendants(), tag => tag.Attribute("data-line")?.Value == "left-alone");
        Assert.DoesNotContain(page.Descendants().Attributes(), each => each.Name.LocalName is "src" or "href");
        Assert.DoesNotContain("tail.motor-tool", page.Root!.Value);
    }

    [Fact]
    public async Task A_report_on_a_robot_that_is_not_shipped_asks_for_its_file()
    {
        _data.Sql("UPDATE events SET robot = 'mole', event = replace(event, 'cable-layer-3', 'mole')");
        var file = _data.PathOf("mole.yaml");
        File.WriteAllText(file, File.ReadAllText(Repository.RobotFile(3)).Replace("cable-layer-3", "mole"));

        Assert.Contains("Name it with --robot-file", (await ExportAsync("report")).Errors);
        Assert.Contains("the file of mole", (await ExportAsync("report", "--robot-file", "cable-layer-2")).Errors);
        Assert.Contains("Job report: mole", (await ExportAsync("report", "--robot-file", file)).Output);
    }

    [Fact]
    public async Task A_file_of_history_that_cannot_be_read_is_named()
    {
        Directory.CreateDirectory(_data.PathOf("data/history"));
        File.WriteAllText(_data.PathOf("data/history/00000001.db"), "not a database");

        var run = await ExportAsync("telemetry", "-o", _data.PathOf("out.csv"), "--json");

        Assert.Contains("history/00000001.db", run.Errors);
        Assert.Single(run.Json.GetProperty("warnings").EnumerateArray());
    }

    [Theory]
    [InlineData("events --from 01/02/2026", "Write 2026-05-31")]
    [InlineData("events --from 1h --to 2h", "ends before it begins")]
    [InlineData("events --robot mole", "Use one of: cable-layer-3")]
    [InlineData("events --format xml", "Use csv or jsonl")]
    [InlineData("events --server http://127.0.0.1:1", "one of the two")]
    [InlineData("events -o ~data/journal.db", "name of a journal")]
    [InlineData("events -o ~link.csv", "name of a journal")]
    [InlineData("events -o ~out.xlsx", "would not be what its name says")]
    [InlineData("events -o ~missing/out.csv", "its folder does not exist")]
    [InlineData("telemetry --channels tension", "the nearest is")]
    [InlineData("telemetry --every 0.25", "multiple of 0.1")]
    [InlineData("report --job 4", "has no job 4")]
    [InlineData("report --job 1 --from 1h", "not both")]
    [InlineData("report --to 2020-01-01", "wider range")]
    public async Task Bad_input_is_refused_with_its_remedy_and_an_earlier_export_is_kept(string words, string remedy)
    {
        File.WriteAllText(_data.PathOf("out.csv"), "earlier");
        File.CreateSymbolicLink(_data.PathOf("link.csv"), _data.Journal);
        var before = _data.Fingerprint;

        var run = await ExportAsync(
        [
            .. $"{words}{(words.Contains(" -o ") ? "" : " -o ~out.csv")}".Split(' ')
                .Select(word => word[0] == '~' ? _data.PathOf(word[1..]) : word),
        ]);

        Assert.Equal((2, ""), (run.Exit, run.Output));
        Assert.Contains(remedy, run.Errors);
        Assert.Equal(before, _data.Fingerprint);
    }

    /// <summary>Read by another library than the one that wrote it.</summary>
    private static List<Dictionary<string, string>> Csv(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","], TrimWhiteSpace = false };
        var headings = parser.ReadFields()!;
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } fields)
        {
            Assert.Equal(headings.Length, fields.Length);
            rows.Add(headings.Zip(fields).ToDictionary());
        }

        return rows;
    }

    private Task<InProcess> ExportAsync(params string[] words) =>
        InProcess.RunAsync(["export", .. words, "--data", _data.Folder]);
}
