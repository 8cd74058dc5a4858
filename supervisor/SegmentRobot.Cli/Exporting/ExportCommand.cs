using System.CommandLine;
using Google.Protobuf;
using SegmentRobot.Bench.Reports;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Exporting;

internal static class ExportCommand
{
    public static Command Create() => new("export", "Write the past as CSV or JSON Lines, or as a job report.")
    {
        Listing("incidents", "Each incident, as it last stood.", source => source.Incidents, Sheets.Incidents),
        Listing("events", "Every event of the journal.", source => source.Events, Sheets.Events),
        Listing("jobs", "Each job, with who drove it and how far.", source => source.Jobs, Sheets.Jobs),
        Telemetry(),
        Report(),
    };

    private static Command Listing<T>(
        string name, string description, Func<IExportSource, Func<Selection, IEnumerable<T>>> read, Sheet<T> sheet)
        where T : class, IMessage
    {
        var flags = new ExportFlags(new(name, description), isTable: true);
        return flags.Does((call, source, selection, outlet) => outlet.WriteRows(
            flags.WantsCsv(call), sheet, JournalLines.Of, read(source)(selection)));
    }

    private static Command Telemetry()
    {
        var every = Usage.Number(
            "--every", "SECONDS", "The time that a row stands for. By default 0.1. It implies --extremes.");
        var extremes = new Option<bool>("--extremes")
        {
            Description = "Give each channel's lowest and highest value in a row's time, and not one value.",
        };
        var channels = new Option<string>("--channels")
        {
            Description = "Only these, such as tension_newtons,mid.supply_volts.",
            HelpName = "A,B",
        };
        var flags = new ExportFlags(
            new("telemetry", "Stored measurements, a column for each channel.") { every, extremes, channels },
            isTable: true);
        return flags.Does((call, source, selection, outlet) =>
        {
            var request = new TelemetryExportRequest { Selection = selection, EverySeconds = call.Get(every) ?? 0 };
            request.Channels.AddRange(call.Get(channels)?.Split(',', StringSplitOptions.TrimEntries) ?? []);
            using var table = new TelemetryTable(
                source.Telemetry(request), call.Get(extremes) || call.Get(every) > 0.1, outlet.Warn);
            return outlet.WriteRows(flags.WantsCsv(call), table.Sheet, table.JsonOf, table.Rows);
        });
    }

    private static Command Report()
    {
        var job = Usage.Whole("--job", "Only this job, by its number in 'segbot export jobs'.");
        var flags = new ExportFlags(
            new("report", "One HTML page on a robot's jobs, with its incidents and their cost.") { job },
            isTable: false);
        return flags.Does((call, source, selection, outlet) => outlet.WritePage(source.Report(new JobReportRequest
        {
            Selection = selection,
            Job = call.Get(job) is 0 ? throw new InputException("Jobs count from 1.") : call.Get(job) ?? 0,
            TimeZone = TimeZoneInfo.Local.Id,
        })));
    }
}
