using System.CommandLine;
using SegmentRobot.Cli.Client;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Exporting;

/// <summary>What every export is told: where from, which part, and where to.</summary>
internal sealed class ExportFlags
{
    private const string Csv = "csv";
    private const string JsonLines = "jsonl";

    private readonly Command _command;
    private readonly DataOption _data = new();
    private readonly TimeOption _from = new("--from", "Begin at 2026-05-31, at 2026-05-31T14:30, or at an age: 2h.");
    private readonly TimeOption _to = new("--to", "End before this time, or with this day.") { IsEnd = true };

    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The file to write. By default, standard output.",
        HelpName = "FILE",
    };

    private readonly Option<string> _format = new("--format")
    {
        Description = "By default what the file's name says, or else csv.",
        HelpName = $"{Csv}|{JsonLines}",
    };

    private readonly Option<string> _robotFile = new("--robot-file")
    {
        Description = "With --data: the robot's file, unless it is a shipped robot.",
        HelpName = "FILE",
    };

    public ExportFlags(Command command, bool isTable)
    {
        _command = command;
        Option[] options = [_output, isTable ? _format : _robotFile, _from, _to, _data];
        Array.ForEach(options, command.Options.Add);
    }

    public Command Does(Func<Call, IExportSource, Selection, Outlet, Exit> export) =>
        Connection.Command(_command, (call, connection) =>
        {
            var (data, robotFile) = (_data.PlaceFor(call), call.Get(_robotFile));
            if (data is null && robotFile is not null)
            {
                throw new InputException("A supervisor has its robots' files. Give --robot-file only with --data.");
            }

            var selection = new Selection { Robot = connection.Robot, From = call.Get(_from), To = call.Get(_to) };
            var outlet = new Outlet(call, call.Get(_output), inputs: [data, robotFile]);
            using IExportSource source = data is null
                ? new SupervisorSource(new(connection.Invoker), call.Interrupted)
                : new FolderSource(data, robotFile);
            return Task.FromResult(export(call, source, selection, outlet));
        });

    public bool WantsCsv(Call call)
    {
        var path = call.Get(_output) is "-" ? null : call.Get(_output);
        var isPrintedJson = call.WantsJson && path is null;
        return call.Get(_format)?.ToLowerInvariant() switch
        {
            Csv when isPrintedJson => throw new InputException("--json prints JSON. Give -o a file for the CSV."),
            Csv => true,
            JsonLines => false,
            null => !isPrintedJson && Path.GetExtension(path)?.ToLowerInvariant() switch
            {
                ".jsonl" or ".ndjson" or ".json" => false,
                ".xlsx" or ".xls" or ".ods" or ".html" => throw new InputException(
                    $"{path} would not be what its name says. Name a .csv or a .jsonl file, or give --format."),
                _ => true,
            },
            var other => throw new InputException($"There is no format {Wording.Quote(other)}. Use csv or jsonl."),
        };
    }
}
